// Package claims runs the tests of the back end's packages. Each section of a package's
// testdata/cases.txtar holds a module in IL text, after lines that make claims about it:
//
//	// TARGET WORD... has PATTERN
//	// TARGET WORD... lacks PATTERN
//
// TARGET is the name of one, or "all". The test gives the words their meaning, and makes the text
// in which PATTERN is looked for. A semicolon stands there for the end of a line and the space round it.
package claims

import (
	"regexp"
	"strings"
	"testing"

	"minicc/backend"
	"minicc/backend/amd64"
	"minicc/backend/arm64"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/tests/toolchain"
)

// Targets returns the back end of each target, by its name.
func Targets() map[string]backend.Target {
	return map[string]backend.Target{"amd64": amd64.New(amd64.Options{}), "arm64": arm64.New()}
}

// Check tests every claim. The function show may have as many copies of the module as it needs.
func Check(t *testing.T, show func(t *testing.T, target backend.Target, words []string, module func() *il.Module) string) {
	claimLine, lineEnd := regexp.MustCompile(`(?m)^// (\w+)(.*?) (has|lacks) (.*)`), regexp.MustCompile(`\s*\n\s*`)
	for _, c := range toolchain.Archive(t, "cases.txtar") {
		claims := claimLine.FindAllStringSubmatch(string(c.Data), -1)
		if len(claims) == 0 {
			t.Errorf("%s makes no claim", c.Name)
		}
		for _, claim := range claims {
			if claim[1] != "all" && Targets()[claim[1]] == nil {
				t.Errorf("%s: there is no target %s", c.Name, claim[1])
			}
			for name, target := range Targets() {
				if claim[1] != name && claim[1] != "all" {
					continue
				}
				t.Run(c.Name+"/"+name+claim[2], func(t *testing.T) {
					got := show(t, target, strings.Fields(claim[2]), func() *il.Module { return parse(t, string(c.Data)) })
					if regexp.MustCompile(claim[4]).MatchString(lineEnd.ReplaceAllString(got, ";")) != (claim[3] == "has") {
						t.Errorf("it is not true that this %s %s:\n%s", claim[3], claim[4], got)
					}
				})
			}
		}
	}
}

func parse(t *testing.T, source string) *il.Module {
	file, err := text.Parse("case", source)
	toolchain.Check(t, err)
	for _, p := range file.Procs() {
		p.Nest()
	}
	return file.Module
}
