package vector_test

import (
	"testing"

	"minicc/mid/opt/loop"
	"minicc/mid/opt/loop/looptest"
)

func TestInnermostLoops(t *testing.T) { looptest.Cases(t, "vectorise", loop.Vectorise) }
func TestNests(t *testing.T)          { looptest.Cases(t, "vectorise-nests", loop.VectoriseNests) }
