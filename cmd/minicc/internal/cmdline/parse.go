package cmdline

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/spf13/pflag"

	"minicc/frontend/cpp"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/target"
	"minicc/ilgen"
)

// A parser holds what only matters while the command line is read.
type parser struct {
	Options
	flags             *pflag.FlagSet
	passes            func() []string
	language          string // of -x
	march, mcpu       string
	featureFlags      []string   // without the -m
	charKind          ctype.Kind // zero for the target's
	shortWideChar     bool
	omitsFramePointer bool
	debugLevel        int
	hardening         hardeningFlags
	firstFailure      error
}

// Parse reads a command line. If it has a flag -fNAME, it asks for the passes that can be switched off.
func Parse(args []string, passes func() []string) (*Options, error) {
	args, err := expandResponseFiles(args)
	if err != nil {
		return nil, err
	}
	p := &parser{flags: pflag.NewFlagSet("minicc", pflag.ContinueOnError), passes: sync.OnceValue(passes)}
	p.Options = Options{Optimise: true, Colour: "auto", Check: "default", DisabledPasses: map[string]bool{}, Target: target.Host()}
	p.flags.SetOutput(io.Discard)
	p.defineStageFlags()
	p.definePreprocessorFlags()
	p.defineCodeFlags()
	p.defineLinkFlags()
	if args, err = p.normalise(args); err != nil {
		return nil, err
	}
	if err := p.flags.Parse(args); err != nil {
		return nil, err
	}
	p.finish()
	return &p.Options, p.firstFailure
}

func (p *parser) failf(format string, args ...any) {
	if p.firstFailure == nil {
		p.firstFailure = fmt.Errorf(format, args...)
	}
}

// notef tells the user of a flag that promises what minicc does not do.
func (p *parser) notef(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(p.Notes, note) {
		p.Notes = append(p.Notes, note)
	}
}

// on defines a flag without a value. The help text is help.txt, so flags have no usage of their own.
func (p *parser) on(name string, action func()) {
	p.flags.BoolFunc(name, "", func(value string) error {
		if value != "true" {
			return errors.New("it takes no value")
		}
		action()
		return nil
	})
}

// with defines a flag with a value.
func (p *parser) with(name string, action func(value string)) {
	p.flags.Func(name, "", func(value string) error { action(value); return nil })
}

// choice defines a flag whose value is one of a few words.
func (p *parser) choice(name string, action func(value string), choices ...string) {
	p.with(name, func(value string) {
		if !slices.Contains(choices, value) {
			p.failf("--%s=%s: the choices are %s", name, value, strings.Join(choices, ", "))
		}
		action(value)
	})
}

func (p *parser) stopAt(stage Stage) { p.Stage = max(p.Stage, stage) }

func (p *parser) defineStageFlags() {
	p.with("input", p.addFile)
	p.with("x", func(language string) { p.language = language })
	p.flags.StringVar(&p.Output, "output", "", "")
	p.on("c", func() { p.stopAt(Object) })
	p.on("S", func() { p.stopAt(Assembly) })
	p.on("E", func() { p.stopAt(Preprocessed) })
	p.with("emit", func(value string) {
		kind, pass, hasPass := strings.Cut(value, ":")
		if p.stopAt(IL); kind != "il" {
			p.failf("--emit=%s: only --emit=il exists; -E, -S and -c give the other forms", value)
		} else if hasPass {
			p.After = pass
		}
	})
	p.flags.StringVar(&p.After, "after", "", "")
	p.choice("save-temps", func(where string) { p.SaveTemporaries = where }, "obj", "cwd")
	p.flags.Lookup("save-temps").NoOptDefVal = "obj"
	for _, query := range []string{"help", "version", "list-passes", "list-checks", "dumpmachine", "dumpversion", "dumpfullversion",
		"print-multiarch", "print-search-dirs", "print-multi-os-directory", "print-multi-directory", "print-sysroot", "print-libgcc-file-name"} {
		p.on(query, func() { p.Query = query })
	}
	for _, query := range []string{"print-prog-name", "print-file-name"} {
		p.with(query, func(name string) { p.Query = query + "=" + name })
	}
	p.flags.BoolVar(&p.Verbose, "verbose", false, "")
	p.flags.BoolVar(&p.Warnings.Silent, "w", false, "")
	p.with("W", p.warningFlag)
	p.on("pedantic", func() { p.Warnings.Set("pedantic") })
	p.on("pedantic-errors", func() { p.Warnings.Set("pedantic"); p.Warnings.PedanticErrors = true })
}

// warningFlag reads a flag of the -W family, given without the "-W".
func (p *parser) warningFlag(flag string) {
	if name, isFatal := strings.CutPrefix(flag, "error="); isFatal && !diag.Has(name) {
		p.notef("-W%s has no effect: minicc does not have that warning", flag)
	}
	p.Warnings.Set(flag)
}

func (p *parser) definePreprocessorFlags() {
	cfg, deps := &p.CPP, &p.Dependencies
	p.with("D", func(text string) { cfg.Defines = append(cfg.Defines, cpp.Define{Text: text}) })
	p.with("U", func(name string) { cfg.Defines = append(cfg.Defines, cpp.Define{Text: name, Undefine: true}) })
	p.flags.StringArrayVar(&cfg.IncludeDirs, "I", nil, "")
	p.flags.StringArrayVar(&cfg.QuoteDirs, "iquote", nil, "")
	p.flags.StringArrayVar(&cfg.SystemDirs, "isystem", nil, "")
	p.flags.StringArrayVar(&cfg.LibcDirs, "idirafter", nil, "")
	p.flags.StringArrayVar(&cfg.EmbedDirs, "embed-dir", nil, "")
	p.flags.StringArrayVar(&cfg.Includes, "include", nil, "")
	p.flags.StringVar(&cfg.Std, "std", "", "")
	p.on("ansi", func() { cfg.Std = "c89" })
	p.flags.BoolVar(&cfg.Trigraphs, "trigraphs", false, "")
	p.flags.BoolVar(&p.NoStandardHeaders, "nostdinc", false, "")
	p.flags.StringVar(&p.Sysroot, "sysroot", "", "")
	p.flags.BoolVar(&p.NoLineMarkers, "P", false, "")
	p.flags.BoolVar(&p.Macros, "dM", false, "")
	p.flags.BoolVar(&cfg.KeepDefinitions, "dD", false, "")
	p.flags.BoolVar(&cfg.KeepComments, "C", false, "")
	p.on("CC", func() { cfg.KeepComments, cfg.KeepMacroComments = true, true })
	p.flags.BoolVar(&cfg.OnlyStandardMacros, "undef", false, "")
	p.flags.StringArrayVar(&cfg.MacroFiles, "imacros", nil, "")
	p.flags.BoolVar(&p.ListHeaders, "H", false, "")
	p.on("M", func() { p.stopAt(Preprocessed); deps.Instead = true })
	p.on("MM", func() { p.stopAt(Preprocessed); deps.Instead, deps.SkipSystem = true, true })
	p.on("MD", func() { deps.Alongside = true })
	p.on("MMD", func() { deps.Alongside, deps.SkipSystem = true, true })
	p.flags.BoolVar(&deps.Phony, "MP", false, "")
	p.flags.BoolVar(&cfg.MissingHeaders, "MG", false, "")
	p.flags.StringVar(&deps.File, "MF", "", "")
	p.with("MT", func(target string) { deps.Targets = append(deps.Targets, target) })
	p.with("MQ", func(target string) { deps.Targets = append(deps.Targets, QuoteForMake(target)) })
}

func (p *parser) defineCodeFlags() {
	p.with("target", p.setTarget)
	p.with("m", p.machineFlag)
	p.with("f", p.featureFlag)
	p.with("O", func(level string) {
		if strings.Trim(level, "0123456789") != "" && !slices.Contains([]string{"s", "z", "g", "fast"}, level) {
			p.failf("-O%s is not an optimisation level", level)
		}
		p.CPP.Level = cmp.Or(level, "1")
		if p.Optimise = level != "0"; level == "fast" {
			p.setFastMath(true)
		}
	})
	p.with("g", p.debugFlag)
	p.choice("semantics", func(reading string) { p.Semantics = reading }, "f", "i")
	p.choice("check", func(level string) { p.Check = level }, "none", "default", "all")
	p.flags.StringVar(&p.Certificate, "certificate", "", "")
	p.flags.BoolVar(&p.TimePasses, "time-passes", false, "")
	p.with("threads", func(value string) {
		if p.Threads, _ = strconv.Atoi(value); p.Threads < 1 {
			p.failf("--threads=%s: expected a number of at least 1", value)
		}
	})
	for _, harmless := range []string{"pipe", "no-canonical-prefixes", "Qunused-arguments"} {
		p.on(harmless, func() {})
	}
	p.with("param", p.parameter)
	p.with("specs", p.specs)
	p.with("Xassembler", func(word string) { p.Assembler.Words = append(p.Assembler.Words, word) })
}

func (p *parser) defineLinkFlags() {
	add := func(kind InputKind, text string) { p.Inputs = append(p.Inputs, Input{kind, text}) }
	p.choice("libc", func(libc string) { p.CPP.SystemLibc = libc == "system" }, "builtin", "system")
	p.flags.StringVar(&p.SystemCC, "system-cc", "", "")
	p.flags.StringArrayVar(&p.LibraryDirs, "L", nil, "")
	p.flags.BoolVar(&p.Strip, "s", false, "")
	p.with("l", func(name string) { add(Library, name) })
	p.with("Xlinker", func(word string) { add(LinkerOption, word) })
	p.with("z", func(keyword string) { add(LinkerOption, "-z"); add(LinkerOption, keyword) })
	for _, name := range []string{"u", "e", "T", "B"} {
		p.with(name, func(value string) { add(LinkFlag, "-"+name+value) })
	}
	for _, name := range []string{"static", "shared", "pie", "no-pie", "static-pie", "rdynamic", "r",
		"nostdlib", "nostartfiles", "nodefaultlibs", "static-libgcc", "shared-libgcc"} {
		p.on(name, func() { add(LinkFlag, "-"+name) })
	}
	p.on("pthread", func() {
		add(LinkFlag, "-pthread")
		p.CPP.Defines = append(p.CPP.Defines, cpp.Define{Text: "_REENTRANT"})
	})
}

// addFile adds an input in the language that -x, or else its name, gives it.
func (p *parser) addFile(path string) {
	language := p.language
	if language == "" || language == "none" {
		language = filepath.Ext(path)
	}
	kind := LinkerFile
	switch language {
	case "c", ".c":
		kind = C
	case "c-header", ".h":
		kind = Header
	case "cpp-output", ".i":
		kind = PreprocessedC
	case "il", ".il", ".IL":
		kind = ILText
	case "assembler", ".s":
		kind = AssemblyText
	case "assembler-with-cpp", ".S", ".sx":
		kind = AssemblyWithMacros
	case "c++", ".cc", ".cpp", ".cxx", ".c++", ".C", ".CPP", ".hpp", ".ii":
		p.failf("%s is a C++ file, and minicc compiles only C; if it is C after all, put -x c before it", path)
	case p.language:
		if language != "" {
			p.failf("-x %s: the languages are c, c-header, cpp-output, assembler, assembler-with-cpp, il and none", language)
		}
	}
	p.Inputs = append(p.Inputs, Input{kind, path})
}

// finish settles what depends on several flags.
func (p *parser) finish() {
	dialect, ok := cpp.ParseDialect(p.CPP.Std)
	if !ok {
		p.failf("-std=%s is not a version of C; try c99, c11, c17 or c23, or gnu in place of c", p.CPP.Std)
	}
	p.CPP.GNU89Inline = p.CPP.GNU89Inline || dialect.Year == 1989
	p.Target.CharKind = cmp.Or(p.charKind, p.Target.CharKind)
	if p.shortWideChar {
		p.Target.WideCharKind = ctype.UShort
	}
	p.chooseFeatures()
	p.settleHardening()
	p.CPP.Target = p.Target
	if p.CPP.SystemLibc && p.Lower.MathErrno == ilgen.MathErrnoIfNamed {
		p.Lower.MathErrno = ilgen.MathErrnoOn
	}
	p.CPP.NoMathErrno, p.CPP.Contracts = p.Lower.MathErrno == ilgen.MathErrnoOff, p.FuseMultiplyAdd
	if p.Lower.NoBuiltin || slices.Contains(p.Lower.NoBuiltinNames, "memset") || slices.Contains(p.Lower.NoBuiltinNames, "memcpy") {
		p.DisabledPasses["idioms"] = true // this loop may be the one that the program's memset calls
	}
	p.Lower.PIC = p.CPP.PIC || slices.Contains(p.Inputs, Input{LinkFlag, "-shared"})
	p.Lower.InMemory = !p.Optimise
	p.CPP.Wrapv = p.Lower.Wrapv
	p.FramePointer = p.FramePointer || !p.Optimise && !p.omitsFramePointer // by which debuggers find the end of a prologue
	p.Threads = cmp.Or(p.Threads, runtime.GOMAXPROCS(0))
	if p.After != "" && p.Stage != IL {
		p.failf("--after needs --emit=il")
	}
	if slices.Contains(p.CPP.IncludeDirs, "-") {
		p.failf("-I- is not supported; use -iquote")
	}
	if p.CPP.MissingHeaders && !p.Dependencies.Instead {
		p.failf("-MG needs -M or -MM")
	}
	p.settleDebug()
	p.LTO.Flags = p.codeFlags()
	p.readAssemblerWords()
	for i, in := range p.Inputs {
		if in.Kind == LinkerFile && (in.Text == "-" || p.Stage == Preprocessed) || in.Kind == Header && (in.Text == "-" || p.Stage > Object) {
			p.Inputs[i].Kind = C
		}
	}
}

// QuoteForMake returns a path as it must be written in a rule of a makefile.
func QuoteForMake(path string) string {
	var b strings.Builder
	backslashes := 0
	for _, c := range []byte(path) {
		switch c {
		case ' ', '\t':
			b.WriteString(strings.Repeat(`\`, backslashes+1))
		case '#':
			b.WriteByte('\\')
		case '$':
			b.WriteByte('$')
		}
		if backslashes++; c != '\\' {
			backslashes = 0
		}
		b.WriteByte(c)
	}
	return b.String()
}
