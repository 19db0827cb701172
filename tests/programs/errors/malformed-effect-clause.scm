(import (landin effects))
(handle 1 (ask k 2))
