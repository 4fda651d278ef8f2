package cpp

import (
	"slices"
	"time"

	"minicc/frontend/diag"
	"minicc/frontend/source"
	"minicc/frontend/target"
)

// Output is a preprocessed translation unit.
type Output struct {
	Tokens  []Token
	Names   *Names
	Events  []Event
	End     diag.Pos // of the main file
	Dialect Dialect

	log        *diag.Log
	macros     []*macro // by Name
	isAssembly bool
}

// Event is something other than a token that happens before Tokens[Index].
type Event struct {
	Kind   EventKind
	Index  int
	Pos    diag.Pos // of the pragma, or at which reading goes on
	Tokens []Token  // of the pragma, after the word "pragma"
	// Features are those of the processor from here on.
	Features target.Features
}

// EventKind says what an Event is.
type EventKind uint8

// The kinds of Event.
const (
	Pragma EventKind = iota // one that the preprocessor does not obey itself
	enterFile
	leaveFile
	startLine  // only with Config.ForText
	definition // of the macro that Tokens spell, or the end of one; only with Config.KeepDefinitions
)

// Header is an included file, as a dependency.
type Header struct {
	Path   string
	System bool
}

type preprocessor struct {
	Output
	cfg          *Config
	needsExcuses bool

	// Files.
	main        Source
	input       *input // the innermost file being read
	searchPath  []folder
	firstAngled int // the index in searchPath at which the search for <name> starts
	files       map[fileKey]*file
	onceOnly    []*file
	inclusions  int
	sourceBytes int
	line        []Token // the directive being obeyed
	embedded    []Token // what #embed has put before the rest of the file

	// Macros.
	contexts      []context
	spare         [][]Token // lists to use again
	spaceIsOwed   bool      // a macro after a space expanded to nothing
	seamIsOwed    bool      // an expansion has begun or ended
	origin        diag.Pos  // with Config.ForText, of the last token that is not part of an expansion
	nesting       int
	inArguments   bool
	work, workCap int
	counter       int
	started       time.Time // zero until a macro asks for it

	// Pragmas.
	features       target.Features
	pushedFeatures []target.Features
	pushedMacros   map[Name][]*macro
	outermostUse   diag.Pos // of the last macro that was not within another
	unpinned       int      // the index of the first token since then that diagnosticPragma has not pinned
}

// abandon is the panic that ends preprocessing after a fatal error.
type abandon struct{}

// Preprocess reads src. Errors go to the log; after one that it cannot go on from, it returns nil.
func Preprocess(cfg Config, src Source, log *diag.Log) (out *Output) {
	text, err := source.DecodeC(src.Text)
	if err != nil {
		log.Errorf(0, "%s %v", src.Name, err)
		return nil
	}
	defer func() {
		if r := recover(); r != nil && r != (abandon{}) {
			panic(r)
		}
	}()
	if cfg.OnHeader == nil {
		cfg.OnHeader = func(Header) {}
	}
	if !cfg.ForText {
		cfg.KeepComments, cfg.KeepMacroComments, cfg.KeepDefinitions = false, false, false
	}
	p := &preprocessor{cfg: &cfg, needsExcuses: log.NeedsExcuses(), main: src, files: map[fileKey]*file{}, pushedMacros: map[Name][]*macro{}}
	p.log, p.Names, p.Tokens = log, newNames(), make([]Token, 0, min(4096+len(text)/5, 1<<21))
	if p.Dialect, _ = ParseDialect(cfg.Std); cfg.ProvesC23 {
		p.Dialect.Year = 2023
	}
	if cfg.AsmKeywords != nil {
		p.Dialect.AsmKeywords = *cfg.AsmKeywords
	}
	p.isAssembly = src.Assembly
	p.Names.allowsSeparators = p.Dialect.Has(2023) && !src.Assembly
	p.buildSearchPath()
	p.features = cfg.Target.Features
	if !src.Preprocessed {
		p.predefine()
	}
	p.enter(p.newFile(fileKey{path: src.Name}, src.FS, text), origin{folder: notSearched}, 0)
	p.End = p.input.source.Pos(len(text))
	p.includeFromCommandLine()
	p.run()
	return &p.Output
}

// run copies expanded tokens to the output until the outermost file ends.
func (p *preprocessor) run() {
	for {
		if len(p.contexts) == 0 {
			p.workCap = min(p.work+maxMacroWork, maxTotalWork)
		}
		t := p.expanded()
		if p.cfg.ForText {
			t.Pos = p.origin
		}
		switch {
		case t.Kind == End:
			if !p.leave() {
				return
			}
		case t.Name == namePragma:
			p.pragmaOperator(t)
		case len(p.Tokens) == maxTokens:
			p.fatalf(t.Pos, "the translation unit has more than the limit of %d tokens", maxTokens)
		case len(p.Tokens) == cap(p.Tokens): // append would grow a long list by only a quarter
			p.Tokens = append(slices.Grow(p.Tokens, len(p.Tokens)), t)
		default:
			p.Tokens = append(p.Tokens, t)
		}
	}
}

// fromFile returns the next token of the current file, obeying the directives before it.
func (p *preprocessor) fromFile() Token {
	for len(p.embedded) == 0 {
		if p.cfg.KeepComments && !p.inArguments && p.input.file.path != builtInName {
			if t, ok := p.input.comment(true); ok {
				return t
			}
		}
		if !p.input.atDirective() || p.isAssembly && !p.input.atKnownDirective() {
			break
		}
		p.directive()
	}
	if len(p.embedded) > 0 {
		t := p.embedded[0]
		p.embedded = p.embedded[1:]
		return t
	}
	t := p.input.next()
	if t.Kind != End && len(p.input.conditions) == 0 {
		p.input.unguarded = true
	}
	return t
}

// noteLayout records the place of a token that comes straight from the file, and is not an argument of a macro.
func (p *preprocessor) noteLayout(t *Token) {
	if p.origin = t.Pos; t.flags&lineStart != 0 && t.Kind != End {
		p.addEvent(startLine, t.Pos, nil)
		t.flags &^= spaceBefore
	}
}

func (p *preprocessor) fatalf(pos diag.Pos, format string, args ...any) {
	p.log.Errorf(pos, format, args...)
	panic(abandon{})
}

func (p *preprocessor) text(t Token) string { return p.Names.Text(t.Name) }

func (p *preprocessor) addEvent(kind EventKind, pos diag.Pos, tokens []Token) {
	p.Events = append(p.Events, Event{kind, len(p.Tokens), pos, tokens, p.features})
}

// Read returns the tokens of text, as those of a system header with the given name. It obeys no directive, and expands no macro.
func (o *Output) Read(name, text string) (tokens []Token) {
	l := o.lex(text)
	l.base = o.log.AddFile(&diag.File{Name: name, Text: text, System: true}).Pos(0)
	for l.skipBlanks(true) != 0 {
		tokens = append(tokens, l.next())
	}
	return tokens
}

// lex returns a lexer for text that is in no file.
func (o *Output) lex(text string) lexer {
	return lexer{splicedText: splicedText{text: text}, names: o.Names, isAssembly: o.isAssembly}
}
