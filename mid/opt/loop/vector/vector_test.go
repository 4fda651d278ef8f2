package vector_test

import (
	"testing"

	"minicc/mid/opt/opttest"
)

func TestCases(t *testing.T) { opttest.RunLoopCases(t) }
