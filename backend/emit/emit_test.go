package emit_test

import (
	"strings"
	"testing"

	"minicc/backend"
	"minicc/backend/emit"
	"minicc/backend/internal/claims"
	"minicc/mid/il"
	"minicc/mid/pipeline"
)

// TestListings shows the assembly text, or the refusal. A word is "pic", or "no-" and the name of a pass.
func TestListings(t *testing.T) {
	tested := map[string]bool{}
	claims.Check(t, func(t *testing.T, target backend.Target, words []string, module func() *il.Module) string {
		c := backend.Compiler{Target: target, Output: emit.Options{Assembly: true}}
		c.Optimise, c.Disabled, c.Check = true, map[string]bool{}, pipeline.CheckAll
		for _, word := range words {
			name := strings.TrimPrefix(word, "no-")
			c.Output.PIC, c.Disabled[name], tested[name] = c.Output.PIC || word == "pic", true, true
		}
		code, err := c.Run(module())
		if err != nil {
			return err.Error()
		}
		return string(code.Assembly())
	})
	inBackEnd := false
	for _, row := range backend.Passes() {
		if inBackEnd = inBackEnd || row.Name == "sink-steps"; inBackEnd && row.Optional && !tested[row.Name] {
			t.Errorf("no claim switches %s off", row.Name)
		}
	}
}
