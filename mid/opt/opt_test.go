package opt

import "flag"

var scale = flag.Int("scale", 1, "multiply the number of random tests")
