(import (srfi 226 thread))
