package explain

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"minicc/cmd/minicc/internal/driver"
	"minicc/tests/toolchain"
)

const sums = "testdata/sums.c"

// explainTo runs the subcommand and returns the path of its page.
func explainTo(t *testing.T, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "page.html")
	var stderr bytes.Buffer
	if status := Main(append(args, sums, "-o", path), nil, nil, &stderr); status != 0 {
		t.Fatalf("status %d\n%s", status, &stderr)
	}
	return path
}

func pageFor(t *testing.T, args ...string) (p page) {
	t.Helper()
	html := []byte(toolchain.Read(t, explainTo(t, args...)))
	if outside := regexp.MustCompile(`<[^>]* (src|href)=|url\(|@import`).Find(html); outside != nil {
		t.Errorf("the page needs another file: %s", outside)
	}
	data := regexp.MustCompile(`application/json">(.*?)</script>`).FindSubmatch(html)
	toolchain.Check(t, json.Unmarshal(data[1], &p))
	for _, c := range append(p.Passes, column{Lines: p.Source}, column{Lines: p.Assembly}) {
		for i, l := range c.Lines {
			for _, n := range l.Packed {
				c.Lines[i].Spans = append(c.Lines[i].Spans, p.Spans[n])
			}
		}
	}
	return p
}

func textOf(lines []line) string {
	var b strings.Builder
	for _, l := range lines {
		for _, s := range l.Spans {
			b.WriteString(s.Text)
		}
		b.WriteByte('\n')
	}
	return b.String()
}

func (p page) column(t *testing.T, pass string) []line {
	t.Helper()
	i := slices.IndexFunc(p.Passes, func(c column) bool { return c.Pass == pass })
	if i < 0 {
		t.Fatalf("there is no column for %s", pass)
	}
	return p.Passes[i].Lines
}

func TestColumns(t *testing.T) {
	p := pageFor(t, "--function=sum")
	for _, c := range []struct {
		lines []line
		want  string
	}{
		{p.Source, `(?s)^testdata/sums.c\nlong sum\(.*\n}\nsquare, inlined from testdata/sums.c\nstatic long square.*}\n$`},
		{p.column(t, "ilgen"), `fun loop \(\) =  globals a n total i\n`},
		{p.column(t, "ssa"), `fun loop \((total, i|i, total)\) =  globals a n\n`},
		{p.Assembly, `(?s)^sum:\n.*ret`},
	} {
		if got := textOf(c.lines); !regexp.MustCompile(c.want).MatchString(got) {
			t.Errorf("no match for %s in\n%s", c.want, got)
		}
	}
	for i, c := range p.Passes[1:] {
		if c.Pass != "rassign" && textOf(c.Lines) == textOf(p.Passes[i].Lines) {
			t.Errorf("%s has a column, but changed nothing", c.Pass)
		}
	}
	if strings.Contains(textOf(p.Assembly), "crowded") {
		t.Error("the assembly text runs on into the next function")
	}
}

// The page must show the code that the compiler makes, though explain changes the positions.
func TestAssemblyIsTheCompilers(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		var assembly, stderr bytes.Buffer
		if driver.Main([]string{"--target=" + target.Name, "-S", "-o", "-", sums}, nil, &assembly, &stderr) != 0 {
			t.Fatal(&stderr)
		}
		var got []string
		for _, l := range pageFor(t, "--function=sum", "--target="+target.Name).Assembly {
			if l.Spans[0].Class == "operation" {
				got = append(got, strings.Fields(l.Spans[0].Text+l.Spans[1].Text)...)
			}
		}
		_, body, _ := strings.Cut(assembly.String(), "\nsum:\n")
		body, _, _ = strings.Cut(body, ".size")
		want := strings.Fields(regexp.MustCompile(`(?m)^\s*\..*`).ReplaceAllString(body, ""))
		if !slices.Equal(got, want) {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	})
}

func TestPressureAndRegisters(t *testing.T) {
	toolchain.ForEach(t, func(t *testing.T, target toolchain.Target) {
		p := pageFor(t, "--function", "crowded", "--target="+target.Name)
		var live, held int
		for _, point := range p.Pressure[0].Points {
			live, held = max(live, point.Live), max(held, point.Held)
		}
		if len(p.Pressure) != 1 || live != 33 || held != p.Pressure[0].Registers {
			t.Errorf("%d charts, with %d live and %d of %d registers used; want one, with 33 and all", len(p.Pressure), live, held, p.Pressure[0].Registers)
		}
		located := map[string]bool{}
		for _, l := range p.column(t, "rassign") {
			for _, s := range l.Spans {
				if s.Register != "" {
					located[s.Variable] = true
				}
			}
		}
		if len(located) < 33 {
			t.Errorf("only %d values have a location", len(located))
		}
	})
}

func TestChoiceOfFunction(t *testing.T) {
	if p := pageFor(t, "--function=square"); len(p.Assembly) == 0 {
		t.Error("a function that is inlined everywhere has no code")
	}
	for flag, want := range map[string]string{
		"-w":              "choose a function with --function=NAME: square, sum, crowded",
		"--function=cube": "no function 'cube'",
		"-o" + sums:       "is both an input and the output",
	} {
		var stderr bytes.Buffer
		if status := Main([]string{flag, sums}, nil, nil, &stderr); status != 1 || !strings.Contains(stderr.String(), want) {
			t.Errorf("%s: status %d and %q, want 1 and %q", flag, status, &stderr, want)
		}
	}
}

func TestVerdicts(t *testing.T) {
	verdicts := func(args ...string) map[string]string {
		byPass := map[string]string{}
		for _, c := range pageFor(t, append(args, "--function=sum")...).Passes {
			byPass[c.Pass] = c.Verdict
		}
		return byPass
	}
	got := verdicts()
	for pass, want := range map[string]string{"ilgen": "", "ssa": "construction", "simplify": "rewrites", "rotate": "paths", "rassign": "assignment", "dessa": "allocation"} {
		if verdict, ok := got[pass]; !ok || !strings.Contains(verdict, want) || (verdict == "") != (want == "") {
			t.Errorf("%s: got the verdict %q, want one by %q", pass, verdict, want)
		}
	}
	for pass, verdict := range verdicts("--check=none") {
		if verdict != "" {
			t.Errorf("with the checks off, %s is %s", pass, verdict)
		}
	}
}
