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
	found := 0
	err := filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if set, err := LoadCurrent(path); err != nil {
			t.Error(err)
		} else if set != nil {
			found++
		}
		return nil
	})
	if err != nil || found == 0 {
		t.Fatalf("found %d generated files: %v", found, err)
	}
}
