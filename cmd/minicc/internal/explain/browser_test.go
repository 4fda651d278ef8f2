package explain

import (
	"encoding/json"
	"net/url"
	"os"
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/tests/toolchain"
)

// observations is what testdata/click.js writes down.
type observations struct {
	Columns, Images, VariableColumns, AfterOpening, PlaceColumns, AfterEscape int
	Title, Comment, RegisterLabel                                             string
	Variables, Places                                                         []string
	ChartIsMarked                                                             bool
}

func TestInChromium(t *testing.T) {
	got := browse(t, explainTo(t, "--function=sum"), "testdata/click.js")
	if !regexp.MustCompile(`^"[rx]\w+"$`).MatchString(got.RegisterLabel) {
		t.Errorf("the register beside 'total' is %s", got.RegisterLabel)
	}
	want := observations{
		Columns:       4,
		Title:         "sum · minicc explain",
		Comment:       `/* </script><img src=x onerror="document.title='injected'"> <!-- & {{script}} */`,
		RegisterLabel: got.RegisterLabel,
		Variables:     []string{"total"}, VariableColumns: 4, AfterOpening: 5,
		Places: []string{"1:7"}, PlaceColumns: 5, ChartIsMarked: true,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

// browse adds a script to the page, and loads that in headless Chromium.
func browse(t *testing.T, pagePath, scriptPath string) (seen observations) {
	command := []string{toolchain.Find(t, "chromium", "chromium"), "--headless", "--disable-gpu",
		"--disable-background-networking", "--user-data-dir=" + t.TempDir(), "--dump-dom"}
	if os.Geteuid() == 0 {
		command = append(command, "--no-sandbox") // as root, Chromium does not start with its sandbox
	}
	pagePath = toolchain.Write(t, t.TempDir(), "page.html", toolchain.Read(t, pagePath)+"<script>"+toolchain.Read(t, scriptPath)+"</script>")
	output := toolchain.Run(t, ".", append(command, "file://"+pagePath)...)
	data, _ := url.PathUnescape(regexp.MustCompile(`%7B%22\S*%7D`).FindString(output))
	if err := json.Unmarshal([]byte(data), &seen); err != nil {
		t.Fatalf("the script did not finish: %v\n%.2000s", err, output)
	}
	return seen
}
