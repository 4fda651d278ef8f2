package compare

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/rogpeppe/go-internal/txtar"

	"minicc/cmd/minicc/internal/cmdline"
	"minicc/tests/toolchain"
)

func enterWorkspace(t *testing.T) {
	toolchain.Find(t, "gcc", "gcc")
	files := toolchain.Archive(t, "workspace.txtar")
	t.Chdir(t.TempDir())
	toolchain.Check(t, errors.Join(txtar.Write(&txtar.Archive{Files: files}, "."), os.Chmod("minicc", 0o755)))
}

func compare(t *testing.T, commandLine string) (string, error) {
	args, err := cmdline.SplitWords("--cflags '-include value.h' " + commandLine)
	toolchain.Check(t, err)
	var output bytes.Buffer
	err = run(t.Context(), "./minicc", args, strings.NewReader("#"), &output, &output)
	return output.String(), err
}

func expect(t *testing.T, commandLine string, wantErr error, wantLines ...string) {
	t.Helper()
	output, err := compare(t, commandLine)
	if err != wantErr {
		t.Errorf("%s: got error %v, want %v", commandLine, err, wantErr)
	}
	for _, want := range wantLines {
		if !strings.Contains(strings.Join(strings.Fields(output), " "), want) {
			t.Errorf("%s: no %q in\n%s", commandLine, want, output)
		}
	}
}

func TestVerdicts(t *testing.T) {
	enterWorkspace(t)
	expect(t, "--check-only kinds --exclude kinds/skipped --exclude '*_too.c'", errDisagreement,
		"reference: gcc -O1 -ffp-contract=off",
		"same ok: all end with exit status 3",
		`output differs: standard output line 2 is "1\n", not "2\n"`,
		`stderr differs: standard error line 1 is "1", not "2"`,
		"status differs: exit status 1, not exit status 2",
		"unstable reference differs: gcc -O1: the program behaves differently each time",
		"refused does not build: kinds/refused.c:1:1: error: static assertion",
		"invalid reference does not build: gcc -O1: kinds/invalid.c:1:18: error:",
		"1 of 7 programs agree; differs: 3;")
	expect(t, "--check-only --ignore-stderr kinds/deep", nil, "1 of 1 programs agree")
	expect(t, "--check-only --minicc-flags -UMINICC kinds/output.c", nil, "1 of 1 programs agree")
	expect(t, "--timeout 4.5 -DSLOW=1 hangs.c", errDisagreement, "hangs timed out: still running after 4.5s")
	// No build could keep to this limit, which is only for runs.
	expect(t, "--timeout 1ms -DSLOW=2 hangs.c", errDisagreement, "hangs reference timed out")
}

func TestProgramInputs(t *testing.T) {
	enterWorkspace(t)
	output, err := compare(t, `--check-only inputs --extra inputs/helper.c -DSEVEN=7 --args "a 'b c'" --stdin - --workdir inputs`)
	if err != nil || !strings.Contains(output, "main  ok\n") {
		t.Errorf("error %v, output\n%s", err, output)
	}
}

func TestForeignTarget(t *testing.T) {
	targets := toolchain.Targets()
	foreign := targets[slices.IndexFunc(targets, func(t toolchain.Target) bool { return !t.IsNative() })]
	t.Setenv("CROSS_CC", foreign.Tool(t, "gcc"))
	foreign.Command(t, "")
	enterWorkspace(t)
	expect(t, "--runs 1 -ffp-contract=fast kinds/same.c --target="+foreign.Name, nil,
		"-linux-gnu-gcc -O1 -static -ffp-contract=fast", "run times are emulated", "all end with exit status 3")
}

func TestMeasurements(t *testing.T) {
	enterWorkspace(t)
	output, err := compare(t, "--json --svg chart.svg --runs 2 --against 'gcc -DMINICC' --against 'gcc -O2' kinds/same.c kinds/status.c")
	if err != errDisagreement {
		t.Fatal(err)
	}
	var r report
	toolchain.Check(t, json.Unmarshal([]byte(output), &r))
	// The second reference disagrees about one program, which leaves the first one's figures whole.
	if r.Agreed != 1 || r.Programs[1].Status != referenceDiffers || r.Means[0].Programs != 2 || r.Means[1].Programs != 1 {
		t.Errorf("wrong counts in\n%s", output)
	}
	if own := r.Programs[0].Results[miniccIndex]; len(own.Run) != 2 || len(own.Compile) != 2 || own.Size == 0 {
		t.Errorf("wrong samples: %+v", own)
	}
	var picture struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(toolchain.Read(t, "chart.svg")), &picture); err != nil || !slices.Contains(picture.Texts, formatRatio(r.Means[0].Run)) {
		t.Errorf("error %v; the chart says %q", err, picture.Texts)
	}
}

func TestUsageErrors(t *testing.T) {
	cases := toolchain.Cases(t, "usage errors")
	enterWorkspace(t)
	for commandLine, want := range cases {
		if _, err := compare(t, commandLine); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got error %v, want %q", commandLine, err, want)
		}
	}
}

func TestStatistics(t *testing.T) {
	measured := func(size int64, seconds ...float64) result {
		r := result{OK: true, Size: size, Compile: []sample{{Wall: float64(size)}}}
		for _, s := range seconds {
			r.Run = append(r.Run, sample{Wall: s})
		}
		return r
	}
	s := &session{options: &options{}, compilers: []compiler{{Command: []string{"minicc"}}, {Name: "cc"}}}
	r := s.summarise([]row{
		{Name: "a", Status: agrees, Results: []result{measured(1, 2, 3, 4, 5, 100), measured(2, 2, 2, 2, 2, 2)}},
		{Name: "b", Status: agrees, Results: []result{measured(1, 7, 9), measured(8, 1, 1)}},
		{Name: "c", Status: differs, Results: []result{{}, measured(1, 1)}},
	})
	got := []ratios{*r.Programs[0].Results[baselineIndex].Ratios, r.Means[0].ratios}
	want := []ratios{{Run: 2, Compile: 0.5, Size: 0.5, Spread: 0.25}, {Run: math.Sqrt(2 * 8), Compile: 0.25, Size: 0.25}}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 0)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	var table strings.Builder
	if err := r.writeTable(&table); err != nil || !strings.Contains(table.String(), "0.25  of 2 of the 3 programs") {
		t.Errorf("error %v, table\n%s", err, &table)
	}
}

func TestLongOutputIsComparedToTheEnd(t *testing.T) {
	var a, b capture
	filler := make([]byte, captureLimit)
	a.Write(append(filler, 'a'))
	b.Write(append(filler, 'b'))
	if a.difference(&b) == "" || a.difference(&a) != "" {
		t.Error("only the first bytes are compared")
	}
}
