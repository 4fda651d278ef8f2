package cpp

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"minicc/frontend/diag"
	"minicc/frontend/source"
)

// A folder is a place to look for headers.
type folder struct {
	fs     fs.FS // nil for the machine's files
	fsID   int   // tells one fs from another
	path   string
	system bool
}

type fileKey struct {
	fsID int
	path string
}

// A file is a source file, read once however often it is included.
type file struct {
	fileKey
	fs       fs.FS
	original string
	spliced  splicedText
	guard    Name // if not zero, the file is empty while this macro is defined
	listed   bool // to Config.OnHeader
}

// An origin says how a file was found.
type origin struct {
	folder int // an index in the search path, or notSearched
	system bool
}

const notSearched = -1

// An input is a file being read.
type input struct {
	lexer
	origin
	file       *file
	source     *diag.File
	includer   *input
	depth      int
	conditions []condition

	guard     Name // the macro that the file's first directive, an #ifndef, tests
	unguarded bool // there is something outside that #ifndef
}

func (p *preprocessor) buildSearchPath() {
	add := func(dirs []string, system bool) {
		for _, dir := range dirs {
			same := func(other string) bool { return filepath.Clean(other) == filepath.Clean(dir) }
			// As in gcc, -I does not move a system folder, and a folder is searched once.
			if !system && (slices.ContainsFunc(p.cfg.SystemDirs, same) || slices.ContainsFunc(p.cfg.LibcDirs, same)) ||
				slices.ContainsFunc(p.searchPath[p.firstAngled:], func(f folder) bool { return f.fs == nil && same(f.path) }) {
				continue
			}
			p.searchPath = append(p.searchPath, folder{path: dir, system: system})
		}
	}
	add(p.cfg.QuoteDirs, false)
	p.firstAngled = len(p.searchPath)
	add(p.cfg.IncludeDirs, false)
	add(p.cfg.SystemDirs, true)
	for i, builtin := range p.cfg.Builtin {
		p.searchPath = append(p.searchPath, folder{fs: builtin, fsID: i + 1, system: true})
	}
	add(p.cfg.LibcDirs, true)
}

func (p *preprocessor) newFile(key fileKey, fsys fs.FS, text string) *file {
	trigraphs := p.cfg.Trigraphs || !p.Dialect.GNU && p.Dialect.Year < 2023
	if fsys != nil && key.fsID == 0 {
		key.fsID = -1
	}
	return &file{fileKey: key, fs: fsys, original: text, spliced: splice(text, trigraphs)}
}

// load returns the file of that name in dir, or nil if there is none.
func (p *preprocessor) load(dir folder, name string, pos diag.Pos) *file {
	key := fileKey{dir.fsID, name}
	switch {
	case dir.fs != nil:
		key.path = path.Join(dir.path, name)
	case dir.path != "": // not filepath.Join: "link/.." must reach the system as it is
		key.path = strings.TrimSuffix(dir.path, "/") + "/" + name
	}
	f, known := p.files[key]
	if known {
		return f
	}
	var data []byte
	var err error
	if dir.fs != nil {
		data, err = fs.ReadFile(dir.fs, key.path)
	} else {
		data, err = source.Read(key.path)
	}
	absent := errors.Is(err, fs.ErrNotExist) || errors.Is(err, source.ErrFolder) || errors.Is(err, syscall.ENOTDIR)
	switch {
	case err == nil:
		text, err := source.DecodeC(data)
		if err != nil {
			p.fatalf(pos, "%s %v", key.path, err)
		}
		f = p.newFile(key, dir.fs, text)
	case dir.fs == nil && !absent:
		p.fatalf(pos, "%s: %v", key.path, err)
	}
	p.files[key] = f
	return f
}

// find looks for a header, given with its quotes or angle brackets (C11 6.10.2).
// With next, the search goes on from where the current file was found.
func (p *preprocessor) find(header string, next bool, pos diag.Pos) (*file, origin) {
	name, in := header[1:len(header)-1], p.input
	start := p.firstAngled
	switch {
	case filepath.IsAbs(name):
		return p.load(folder{}, name, pos), origin{notSearched, in.system}
	case next && in.folder != notSearched:
		start = in.folder + 1
	case header[0] == '"':
		start = 0
		dir, _ := filepath.Split(in.file.path)
		if next {
			break
		}
		if f := p.load(folder{fs: in.file.fs, fsID: in.file.fsID, path: dir}, name, pos); f != nil {
			return f, in.origin
		}
	}
	for i := start; i < len(p.searchPath); i++ {
		if f := p.load(p.searchPath[i], name, pos); f != nil {
			return f, origin{i, p.searchPath[i].system || in.system}
		}
	}
	return nil, origin{}
}

// includeDirective obeys #include and its relatives.
func (p *preprocessor) includeDirective(directive Token) {
	in := p.input
	in.skipBlanks(false)
	pos := in.pos()
	header, ok := in.headerName()
	if ok {
		p.endDirective(directive)
	} else if header, ok = p.spellHeaderName(p.expandAll(nil, p.readLine())); !ok {
		p.fatalf(pos, `#%s expects "FILENAME" or <FILENAME>`, p.text(directive))
	}
	f, from := p.find(header, p.text(directive) == "include_next", pos)
	if f == nil {
		f, from = p.findPrecompiled(header, pos)
	}
	if f == nil {
		p.missingHeader(header, pos)
		return
	}
	p.include(f, from, pos)
	if p.text(directive) == "import" {
		p.onceOnly = append(p.onceOnly, f)
	}
}

// spellHeaderName returns the header name that tokens make up.
func (p *preprocessor) spellHeaderName(tokens []Token) (string, bool) {
	text := p.Names.Spell(tokens)
	quoted := len(tokens) == 1 && tokens[0].Kind == String && text[0] == '"'
	return text, quoted || len(tokens) > 2 && tokens[0].Name == '<' && tokens[len(tokens)-1].Name == '>'
}

func (p *preprocessor) missingHeader(header string, pos diag.Pos) {
	name := header[1 : len(header)-1]
	if p.cfg.MissingHeaders {
		p.cfg.OnHeader(Header{Path: name})
		return
	}
	p.log.Errorf(pos, "%s: no such header", name)
	switch {
	case slices.Contains([]string{"iostream", "vector", "string", "algorithm", "map", "memory", "cstdio", "cstdlib",
		"cstring", "cstdint", "cmath", "cassert", "bits/stdc++.h"}, name):
		p.log.Notef(0, "<%s> is a C++ header, and minicc compiles only C", name)
	case header[0] == '<' && !p.cfg.SystemLibc:
		p.log.Notef(0, "the built-in runtime has no <%s>; --libc=system uses this machine's headers and C library", name)
	}
	panic(abandon{})
}

// includeFromCommandLine reads the files of -imacros and -include, as if the main file began by including them.
func (p *preprocessor) includeFromCommandLine() {
	for _, name := range p.cfg.MacroFiles {
		tokens, events := len(p.Tokens), len(p.Events)
		p.includeFirst(name)
		kept := slices.DeleteFunc(p.Events[events:], func(e Event) bool { return e.Kind == startLine })
		for i := range kept {
			kept[i].Index = tokens
		}
		p.Tokens, p.Events = p.Tokens[:tokens], p.Events[:events+len(kept)]
	}
	for _, name := range p.cfg.Includes {
		p.includeFirst(name)
	}
}

func (p *preprocessor) includeFirst(name string) {
	main := p.input
	if f, from := p.findFirst(name); f == nil {
		p.missingHeader(`"`+name+`"`, 0)
	} else if p.include(f, from, 0) {
		p.input.includer, p.input.source.Forced = nil, true
		p.run()
		p.input = main
		p.addEvent(leaveFile, main.pos(), nil)
	}
}

// findFirst looks for a file that the command line names: here, and then along the search path.
func (p *preprocessor) findFirst(name string) (*file, origin) {
	for i := notSearched; i < len(p.searchPath) && (i == notSearched || !filepath.IsAbs(name)); i++ {
		var dir folder
		if i != notSearched {
			dir = p.searchPath[i]
		}
		f := p.load(dir, name, 0)
		if f == nil {
			f = p.loadPrecompiled(dir, name, 0)
		}
		if f != nil {
			return f, origin{i, dir.system}
		}
	}
	return nil, origin{}
}

// include starts to read f, and reports false if that would add nothing.
func (p *preprocessor) include(f *file, from origin, pos diag.Pos) bool {
	if f.fs == nil && !f.listed {
		f.listed = true
		p.cfg.OnHeader(Header{strings.TrimPrefix(f.path, "./"), from.system})
	}
	if f.guard != 0 && p.macro(f.guard) != nil || slices.ContainsFunc(p.onceOnly, f.same) {
		return false
	}
	p.inclusions++
	p.sourceBytes += len(f.original)
	switch {
	case p.input.depth == maxIncludeDepth:
		p.fatalf(pos, "#include is nested deeper than the limit of %d", maxIncludeDepth)
	case p.inclusions > maxInclusions || p.sourceBytes > maxSourceBytes:
		p.fatalf(pos, "more is included than the limit of %d files and %d MB", maxInclusions, maxSourceBytes>>20)
	}
	p.enter(f, from, pos)
	return true
}

// same reports whether two paths lead to one file.
func (f *file) same(g *file) bool {
	if f == g || f.fs != nil || g.fs != nil || f.original != g.original {
		return f == g
	}
	a, errA := os.Stat(f.path)
	b, errB := os.Stat(g.path)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

func (p *preprocessor) enter(f *file, from origin, pos diag.Pos) {
	p.open(f, from, pos)
	p.addEvent(enterFile, p.input.base, nil)
}

// open makes f the current input.
func (p *preprocessor) open(f *file, from origin, pos diag.Pos) {
	name := f.path
	if f.fsID > 0 {
		name = "<" + name + ">" // tools such as ccache know that this is no path
	}
	in := &input{origin: from, file: f, includer: p.input}
	in.source = p.log.AddFile(&diag.File{Name: name, Text: f.original, IncludedAt: pos, System: from.system})
	in.lexer = lexer{splicedText: f.spliced, names: p.Names, log: p.log, base: in.source.Pos(0), flags: lineStart, isAssembly: p.isAssembly}
	in.lacksLineComments = p.Dialect.Year < 1999 && !p.isAssembly && p.log.IsPedantic() && f.path != builtInName
	if p.input != nil {
		in.depth = p.input.depth + 1
	}
	p.input = in
}

// leave ends the current file, and reports whether there is one to go back to.
func (p *preprocessor) leave() bool {
	in := p.input
	for _, c := range in.conditions {
		p.log.Errorf(c.directive.Pos, "unterminated #%s", p.text(c.directive))
	}
	if !in.unguarded {
		in.file.guard = in.guard
	}
	p.input = in.includer
	if p.input == nil {
		return false
	}
	p.addEvent(leaveFile, min(p.input.pos()+1, p.input.source.Pos(len(p.input.source.Text))), nil)
	return true
}
