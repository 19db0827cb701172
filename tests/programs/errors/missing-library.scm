(import (scheme base) (no such))
