package scalar_test

import (
	"testing"

	"minicc/mid/opt/opttest"
)

func TestCases(t *testing.T) { opttest.RunCases(t) }
