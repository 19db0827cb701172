(export answer) (import (scheme base))
