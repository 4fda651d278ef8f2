package codegen

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"minicc/tests/internal/harness"
)

var minicc harness.Compiler

func TestMain(m *testing.M) { minicc.Main(m) }

var machines = map[string][]string{
	"amd64":    {"--target=amd64"},
	"amd64-v3": {"--target=amd64", "-march=x86-64-v3"},
	"arm64":    {"--target=arm64"},
}

// A claim bounds the number of instructions in a function that match a pattern.
type claim struct {
	function, text string
	line           int
	pattern        *regexp.Regexp
	least, most    int
}

var (
	claimsLine   = regexp.MustCompile(`^// ([a-z0-9-]+): (.*)`)
	claimWord    = regexp.MustCompile(`(-?)(?:"([^"]+)"|([^ "=]+))(?:=([0-9]+))?`)
	functionName = regexp.MustCompile(`^(?:__attribute__\(\(.*?\)\) )?[^/#].*?(\w+)\(`)
)

// parse returns the flags of a source file, and its claims by machine.
func parse(source string) (flags []string, claims map[string][]*claim, err error) {
	claims = map[string][]*claim{}
	var waiting []*claim
	for i, line := range strings.Split(source, "\n") {
		comment, name := claimsLine.FindStringSubmatch(line), functionName.FindStringSubmatch(line)
		switch {
		case comment != nil && comment[1] == "flags":
			flags = strings.Fields(comment[2])
		case comment != nil && machines[comment[1]] == nil:
			return nil, nil, fmt.Errorf("line %d: there is no machine %s", i+1, comment[1])
		case comment != nil:
			for _, word := range claimWord.FindAllStringSubmatch(comment[2], -1) {
				c, err := newClaim(word, i+1)
				if err != nil {
					return nil, nil, err
				}
				claims[comment[1]], waiting = append(claims[comment[1]], c), append(waiting, c)
			}
		case name != nil:
			for _, c := range waiting {
				c.function = name[1]
			}
			waiting = nil
		}
	}
	return flags, claims, nil
}

func newClaim(word []string, line int) (*claim, error) {
	const unbounded = 1 << 30
	pattern, err := regexp.Compile("^(?:" + word[2] + word[3] + ")")
	if err != nil {
		return nil, fmt.Errorf("line %d: %w", line, err)
	}
	c := &claim{text: word[0], line: line, pattern: pattern, least: 1, most: unbounded}
	if n, err := strconv.Atoi(word[4]); err == nil || word[1] == "-" {
		c.least, c.most = n, n
	}
	return c, nil
}

// instructionsOf returns the instructions of a function in some assembly text.
func instructionsOf(function, assembly string) (instructions []string) {
	_, body, _ := strings.Cut(assembly, "\n"+function+":\n")
	body, _, _ = strings.Cut(body, "\t.cfi_endproc")
	for line := range strings.Lines(body) {
		if line[0] == '\t' && line[1] != '.' {
			instructions = append(instructions, strings.TrimSpace(line))
		}
	}
	return instructions
}

func (c *claim) check(assembly string) error {
	instructions := instructionsOf(c.function, assembly)
	if len(instructions) == 0 {
		return fmt.Errorf("there is no code for a function %q", c.function)
	}
	n := 0
	for _, instruction := range instructions {
		if c.pattern.MatchString(instruction) {
			n++
		}
	}
	if n < c.least || n > c.most {
		return fmt.Errorf("%s, but %d match in %s:\n\t%s", c.text, n, c.function, strings.Join(instructions, "\n\t"))
	}
	return nil
}

func TestInstructions(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join("testdata", "*.c"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no sources found: %v", err)
	}
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		flags, claims, err := parse(string(source))
		if err != nil || len(claims) == 0 {
			t.Fatalf("%s has no claims: %v", path, err)
		}
		for machine, claims := range claims {
			t.Run(filepath.Base(path)+"/"+machine, func(t *testing.T) {
				t.Parallel()
				result := minicc.Run(t, ".", slices.Concat(machines[machine], flags, []string{"--check=all", "-S", "-o", "-", path})...)
				if result.Status != 0 {
					t.Fatal(result.Stderr)
				}
				for _, c := range claims {
					if err := c.check(result.Stdout); err != nil {
						t.Errorf("%s:%d: %v", path, c.line, err)
					}
				}
			})
		}
	}
}

func TestClaimsCanFail(t *testing.T) {
	const assembly = "\nf:\n\t.cfi_startproc\n\tadd x0, x0, #1\n.L1:\n\tadd x1, x1, #2\n\t.cfi_endproc\ng:\n\tmul x0, x0, x0\n"
	for text, holds := range map[string]bool{
		`add`: true, `add=2`: true, `"add x1"=1`: true, `-mul`: true,
		`mul`: false, `add=1`: false, `-add`: false, `x0`: false, `-"add x1"`: false,
	} {
		_, claims, err := parse("// arm64: " + text + "\nlong f(long x);")
		if err != nil {
			t.Fatal(err)
		}
		if err := claims["arm64"][0].check(assembly); (err == nil) != holds {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
