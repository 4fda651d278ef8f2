package rule

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"minicc/tests/toolchain"
)

// Each line that is marked with an error must get it, and no other line may get one.
func TestMistakesHaveLines(t *testing.T) {
	for _, file := range []string{"syntax.rules", "meaning.rules"} {
		_, err := Generate("testdata", file)
		for i, line := range strings.Split(toolchain.Read(t, "testdata/"+file), "\n") {
			_, want, isWrong := strings.Cut(line, "// error: ")
			got := regexp.MustCompile(fmt.Sprintf("(?m)^%s:%d: .*", file, i+1)).FindString(fmt.Sprint(err))
			if isWrong != (got != "") || !strings.Contains(got, want) {
				t.Errorf("%s\ngets %q", line, got)
			}
		}
	}
}

func TestGeneratedFilesAreCurrent(t *testing.T) {
	directive, found := regexp.MustCompile(`(?m)^//go:generate go run minicc/mid/rule/generate (-data )?(\S+) (.+)`), 0
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" {
			return err
		}
		for _, m := range directive.FindAllStringSubmatch(toolchain.Read(t, path), -1) {
			dir, generate := filepath.Dir(path), Generate
			if m[1] != "" {
				generate = Tabulate
			}
			if want, err := generate(dir, strings.Fields(m[3])...); err != nil || toolchain.Read(t, filepath.Join(dir, m[2])) != string(want) {
				t.Errorf("%s is stale (%v): run go generate in %s", m[2], err, dir)
			}
			found++
		}
		return nil
	})
	if err != nil || found == 0 {
		t.Fatalf("found %d generated files: %v", found, err)
	}
}
