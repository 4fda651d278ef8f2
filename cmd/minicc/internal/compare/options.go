package compare

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"minicc/cmd/minicc/internal/cmdline"
)

const usage = `Usage: minicc compare [options] FILE.c|FOLDER ...

Builds each program with minicc and with gcc -O1, runs both, and checks that standard output,
standard error and exit status agree. Prints minicc's run time, compile time and size as ratios
to the reference's: below 1 is better. The exit status is 1 unless every program agrees.
For a program that differs, it says where that is undefined, or which pass first changes the result.

Examples:
  minicc compare kernel.c
  minicc compare --against "gcc -O2" --against "clang -O2" --svg chart.svg kernels/
  minicc compare --check-only --target=arm64 --exclude 'slow_*.c' tests/
  minicc compare -I support --extra support/timer.c -DN=500 --args "input.txt 3" kernel.c

Options:
`

type options struct {
	paths, exclude []string

	targetName  string
	against     []string
	contraction string
	flags       []string // for every compiler
	miniccFlags []string
	extra       []string

	arguments     []string
	inputFile     string
	workDir       string
	ignoreStderr  bool
	timeout       time.Duration
	diagnosisTime time.Duration

	checkOnly bool
	jobs      int
	runs      int // 0 leaves the number to wantsAnotherRound
	cpuTime   bool

	json bool
	svg  string
}

func (o *options) declare(f *pflag.FlagSet) {
	f.StringArrayVar(&o.against, "against", nil, "a reference compiler's `command`; repeat for several (default \"gcc -O1\")")
	f.StringVar(&o.targetName, "target", "", "build for this `machine`, with a cross compiler and qemu if it is not the host")
	f.StringVar(&o.contraction, "ffp-contract", "off", "`off` or fast: whether the compilers may fuse multiplication and addition")
	f.Func("cflags", "`flags` for every compiler", appendWords(&o.flags))
	f.Func("minicc-flags", "`flags` for minicc only", appendWords(&o.miniccFlags))
	f.FuncP("include-dir", "I", "search this `folder` for headers", appendFlag(&o.flags, "-I"))
	f.FuncP("define", "D", "define a `macro`", appendFlag(&o.flags, "-D"))
	f.FuncP("undefine", "U", "undefine a `macro`", appendFlag(&o.flags, "-U"))
	f.StringArrayVar(&o.extra, "extra", nil, "a source `file` that is part of every program; repeat for several")
	f.StringArrayVar(&o.exclude, "exclude", nil, "in folders, skip files and folders whose name or path matches this `pattern`")
	f.Func("args", "the programs' `arguments`", appendWords(&o.arguments))
	f.StringVar(&o.inputFile, "stdin", "", "the `file` that the programs read as standard input; - for this command's own")
	f.StringVar(&o.workDir, "workdir", "", "run the programs in this `folder`")
	f.BoolVar(&o.ignoreStderr, "ignore-stderr", false, "leave standard error out of the comparison")
	f.Func("timeout", "the `time` allowed for each run, such as 10 or 500ms (default 60s); a build gets at least a minute", o.setTimeout)
	f.Func("diagnose", "the `time` for which a program that differs is interpreted, to find whose fault it is (default 10s; 0 for no diagnosis)", o.setDiagnosisTime)
	f.BoolVar(&o.checkOnly, "check-only", false, "run each program once, in parallel, and measure nothing")
	f.IntVarP(&o.jobs, "jobs", "j", runtime.GOMAXPROCS(0), "how many programs --check-only works on at once")
	f.IntVar(&o.runs, "runs", 0, "how many times to run each program (default 5, more for short ones)")
	f.BoolVar(&o.cpuTime, "cpu-time", false, "report processor time, not elapsed time: steadier on a busy machine")
	f.BoolVar(&o.json, "json", false, "print the report as JSON, with every sample")
	f.StringVar(&o.svg, "svg", "", "also draw the run times as a chart in this `file`")
}

// parseOptions returns pflag.ErrHelp once it has printed the help.
func parseOptions(args []string, help io.Writer) (*options, error) {
	o := &options{timeout: time.Minute, diagnosisTime: 10 * time.Second}
	f := pflag.NewFlagSet("compare", pflag.ContinueOnError)
	f.SortFlags = false
	f.SetOutput(io.Discard)
	f.Usage = func() { fmt.Fprint(help, usage, f.FlagUsagesWrapped(100)) }
	o.declare(f)
	args = slices.Clone(args)
	for i, arg := range args { // accept the compilers' spelling, with one dash
		if strings.HasPrefix(arg, contractionFlag) && (i == 0 || !strings.HasSuffix(args[i-1], "flags")) {
			args[i] = "-" + arg
		}
	}
	if err := f.Parse(args); err != nil {
		return nil, err
	}
	o.paths = f.Args()
	for _, flag := range slices.Concat(o.flags, o.miniccFlags) {
		if value, ok := strings.CutPrefix(flag, contractionFlag); ok {
			o.contraction = value
		}
	}
	if f.Changed("runs") && o.runs < 1 || o.jobs < 1 {
		return nil, errors.New("--runs and --jobs must be at least 1")
	}
	return o, o.validate()
}

func (o *options) validate() error {
	switch {
	case len(o.paths) == 0:
		return errors.New("no programs to compare; see minicc compare --help")
	case !slices.Contains([]string{"off", "on", "fast"}, o.contraction):
		return fmt.Errorf("-ffp-contract must be off or fast, not %q", o.contraction)
	case o.svg != "" && o.checkOnly:
		return errors.New("--svg needs measurements, which --check-only does not make")
	case filepath.Ext(o.svg) == ".c":
		return fmt.Errorf("--svg would overwrite the source file %s", o.svg)
	}
	for _, folder := range []string{filepath.Dir(o.svg), filepath.Clean(o.workDir)} {
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			return fmt.Errorf("%s: no such folder", folder)
		}
	}
	return nil
}

func (o *options) setTimeout(text string) (err error) {
	if o.timeout, err = parseTime(text); err == nil && o.timeout <= 0 {
		err = errors.New("the time must be positive")
	}
	return err
}

func (o *options) setDiagnosisTime(text string) (err error) {
	if o.diagnosisTime, err = parseTime(text); err == nil && o.diagnosisTime < 0 {
		err = errors.New("the time must not be negative")
	}
	return err
}

// parseTime takes a bare number as seconds.
func parseTime(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	return time.ParseDuration(text)
}

func (o *options) readInput(stdin io.Reader) ([]byte, error) {
	switch o.inputFile {
	case "":
		return nil, nil
	case "-":
		return io.ReadAll(stdin)
	}
	return os.ReadFile(o.inputFile)
}

func appendFlag(list *[]string, flag string) func(string) error {
	return func(value string) error {
		*list = append(*list, flag+value)
		return nil
	}
}

func appendWords(list *[]string) func(string) error {
	return func(text string) error {
		words, err := cmdline.SplitWords(text)
		*list = append(*list, words...)
		return err
	}
}
