package translate

import "os"

var xSafe = os.Getenv("X_SAFE") != ""
