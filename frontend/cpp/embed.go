package cpp

import (
	"errors"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"minicc/frontend/source"
)

// #embed stands for the list of a file's bytes (C23 6.10.4). All but the ends of a long
// list are one token of kind Bytes, so that a large file costs no more than its size.

const (
	shortestBytes = 64      // that are worth a token of their own
	maxSpelledOut = 1 << 22 // bytes
)

// An embedding is the operand of #embed or __has_embed.
type embedding struct {
	name                    string // with its quotes or angle brackets
	limit, offset           int64
	prefix, suffix, ifEmpty []Token
	unknown                 string // a parameter that is not supported
}

func (p *preprocessor) embedDirective(directive Token) {
	name, _ := p.input.headerName()
	e := p.readEmbedding(directive, name, p.expandAll(nil, p.readLine()))
	if e.unknown != "" {
		p.fatalf(directive.Pos, "unknown parameter '%s' of #embed", e.unknown)
	}
	contents, path, found := p.resource(directive, e)
	if found || p.cfg.MissingHeaders {
		p.cfg.OnHeader(Header{Path: path})
	} else {
		p.fatalf(directive.Pos, "%s: no such file to embed", path)
	}
	if p.sourceBytes += len(contents); p.sourceBytes > maxSourceBytes {
		p.fatalf(directive.Pos, "more is included than the limit of %d MB", maxSourceBytes>>20)
	}
	if p.embedded = e.ifEmpty; contents != "" {
		p.embedded = slices.Concat(e.prefix, p.byteTokens(directive, contents), e.suffix)
	}
	for i := range p.embedded {
		p.embedded[i].flags |= seam
	}
	if len(p.embedded) > 0 {
		p.embedded[0].flags |= lineStart
	}
}

func (p *preprocessor) byteTokens(at Token, contents string) []Token {
	bytes := func(text string) Token { return Token{Kind: Bytes, Name: p.Names.Add(text), Pos: at.Pos} }
	if len(contents) < shortestBytes {
		return p.SpellOut(bytes(contents))
	}
	last := len(contents) - 1
	ends := p.SpellOut(bytes(contents[:1] + contents[last:]))
	return slices.Insert(ends, 2, bytes(contents[1:last]), ends[1])
}

// SpellOut returns the numbers and commas that a token of kind Bytes stands for.
func (o *Output) SpellOut(t Token) (tokens []Token) {
	contents := o.Names.Text(t.Name)
	if len(contents) > maxSpelledOut {
		o.log.Errorf(t.Pos, "outside an initialiser, #embed has a limit of %d MB", maxSpelledOut>>20)
		contents = contents[:1]
	}
	for _, b := range []byte(contents) {
		tokens = append(tokens, Token{Kind: Punctuator, Name: ',', Pos: t.Pos}, Token{Kind: Number, Name: o.Names.Intern(strconv.Itoa(int(b))), Pos: t.Pos})
	}
	return tokens[1:]
}

func listOfNumbers(contents string) string {
	var text []byte
	for _, b := range []byte(contents) {
		text = strconv.AppendInt(append(text, ','), int64(b), 10)
	}
	return string(text[1:])
}

// hasEmbed returns __STDC_EMBED_NOT_FOUND__, __STDC_EMBED_FOUND__ or __STDC_EMBED_EMPTY__.
func (p *preprocessor) hasEmbed(query Token, operand []Token) int {
	name := ""
	if end := slices.IndexFunc(operand, func(t Token) bool { return t.Name == '>' }); operand[0].Name == '<' && end > 0 {
		name, operand = p.Names.Spell(operand[:end+1]), operand[end+1:]
	}
	e := p.readEmbedding(query, name, p.expandAll(nil, operand))
	e.limit = min(e.limit, 1)
	switch contents, _, found := p.resource(query, e); {
	case !found || e.unknown != "":
		return 0
	case contents == "":
		return 2
	}
	return 1
}

// readEmbedding reads the parameters, and before them the name if that is still empty.
func (p *preprocessor) readEmbedding(at Token, name string, tokens []Token) embedding {
	if name == "" {
		end, ok := min(1, len(tokens)), false
		for end < len(tokens) && tokens[0].Name == '<' && tokens[end-1].Name != '>' {
			end++
		}
		if name, ok = p.spellHeaderName(tokens[:end]); !ok {
			p.fatalf(at.Pos, `%s expects "FILENAME" or <FILENAME>`, p.text(at))
		}
		tokens = tokens[end:]
	}
	e, seen := embedding{name: name, limit: math.MaxInt64}, map[string]bool{}
	for len(tokens) > 0 {
		first := tokens[0]
		var parameter string
		var clause []Token
		parameter, clause, tokens = p.readEmbedParameter(tokens)
		switch parameter {
		case "limit":
			e.limit = p.embedCount(at, first, clause)
		case "gnu::offset":
			e.offset = p.embedCount(at, first, clause)
		case "prefix":
			e.prefix = clause
		case "suffix":
			e.suffix = clause
		case "if_empty":
			e.ifEmpty = clause
		default:
			e.unknown = parameter
			continue
		}
		if clause == nil || seen[parameter] {
			p.log.Errorf(first.Pos, "the parameter '%s' may be given once, with an operand in parentheses", parameter)
		}
		seen[parameter] = true
	}
	return e
}

// readEmbedParameter reads name(clause). The name may have a vendor; without parentheses, the clause is nil.
func (p *preprocessor) readEmbedParameter(tokens []Token) (name string, clause, rest []Token) {
	if tokens[0].Kind != Identifier {
		p.fatalf(tokens[0].Pos, "expected the name of a parameter before '%s'", p.text(tokens[0]))
	}
	name, rest = strings.Trim(p.text(tokens[0]), "_"), tokens[1:]
	if len(rest) >= 3 && rest[0].Name == ':' && rest[1].Name == ':' {
		name, rest = name+"::"+strings.Trim(p.text(rest[2]), "_"), rest[3:]
	}
	if len(rest) == 0 || rest[0].Name != '(' {
		return name, nil, rest
	}
	depth := 0
	for i, t := range rest {
		if t.Name == '(' {
			depth++
		} else if t.Name == ')' {
			if depth--; depth == 0 {
				return name, rest[1:i:i], rest[i+1:]
			}
		}
	}
	p.fatalf(rest[0].Pos, "the parameter '%s' lacks a ')'", name)
	return "", nil, nil
}

func (p *preprocessor) embedCount(at, parameter Token, clause []Token) int64 {
	n := p.valueOf(at, clause)
	switch {
	case n.bits < 0 && n.unsigned:
		return math.MaxInt64
	case n.bits < 0:
		p.fatalf(parameter.Pos, "a parameter of %s is negative", p.text(at))
	}
	return n.bits
}

// resource looks beside the current file for a "name", and for any name in the folders of --embed-dir and then those of headers.
func (p *preprocessor) resource(at Token, e embedding) (contents, path string, found bool) {
	name, dirs := e.name[1:len(e.name)-1], slices.Concat(p.cfg.EmbedDirs, p.cfg.IncludeDirs, p.cfg.SystemDirs)
	if filepath.IsAbs(name) {
		dirs = []string{""}
	} else if e.name[0] == '"' && p.input.file.fs == nil {
		beside, _ := filepath.Split(p.input.file.path)
		dirs = slices.Concat([]string{beside}, p.cfg.QuoteDirs, dirs)
	}
	for _, dir := range dirs {
		if path = name; dir != "" {
			path = strings.TrimSuffix(dir, "/") + "/" + name
		}
		switch data, err := source.ReadStart(path, e.offset+min(e.limit, math.MaxInt64-e.offset)); {
		case err == nil:
			return string(data[min(e.offset, int64(len(data))):]), strings.TrimPrefix(path, "./"), true
		case !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, source.ErrFolder) && !errors.Is(err, syscall.ENOTDIR):
			p.fatalf(at.Pos, "%s: %v", path, err)
		}
	}
	return "", name, false
}
