package syntax

import (
	"cmp"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/cpp"
)

const (
	// prelude declares what the parser must know. It is cut out of the tree.
	prelude = "typedef int __builtin_va_list,__predefined_declarator;\n"
	// postlude stops the parser from looping for ever on input that ends in a star. It is cut out too.
	postlude = "\n;int __predefined_end;\n"

	tokensPerLine = 64 // the parser allocates by the line

	// After a syntax error the unit is mended and parsed again, to find further
	// errors that do not follow from the first. These limit the cost of that.
	maxSyntaxErrors = 10
	maxReparsed     = 1 << 20 // tokens
)

// parse runs cc.Parse on the stream. After an error it returns nil.
func (s *stream) parse() *Unit {
	for errors := 1; ; errors++ {
		ast, offsets, fault := s.attempt(len(s.Tokens), nil)
		if fault != nil && errors == 1 && s.hideGotos(fault) {
			ast, offsets, fault = s.attempt(len(s.Tokens), nil)
		}
		if fault == nil {
			if errors > 1 {
				return nil
			}
			trimTree(ast)
			return &Unit{AST: ast, stream: s, offsets: offsets}
		}
		if fault.crashed {
			fault = s.locateCrash()
		}
		s.report(fault)
		if errors == maxSyntaxErrors || errors*len(s.Tokens) > maxReparsed || !s.mend(fault) {
			return nil
		}
		s.applyEdits()
	}
}

// trimTree removes the prelude and the postlude.
func trimTree(ast *cc.AST) {
	ast.TranslationUnit = ast.TranslationUnit.TranslationUnit
	link := &ast.TranslationUnit
	for (*link).TranslationUnit.TranslationUnit != nil {
		link = &(*link).TranslationUnit
	}
	*link = nil
}

// A syntaxError is the parser's first complaint.
type syntaxError struct {
	index   int    // of the token
	message string // as cc words it
	crashed bool   // the parser panicked, and nothing is known
}

// attempt parses the first count tokens. If progress is not nil, it is called as the parser reads each.
func (s *stream) attempt(count int, progress func()) (ast *cc.AST, offsets []int32, fault *syntaxError) {
	text, offsets := s.render(count, progress != nil)
	cfg := &cc.Config{PragmaHandler: func([]cc.Token) error { progress(); return nil }}
	if !s.Dialect.AsmKeywords {
		_ = cfg.ApplyOptions("-std=c89") // respell has dealt with asm, typeof and inline; this cannot fail
	}
	defer func() {
		if recover() != nil {
			fault = &syntaxError{crashed: true}
		}
	}()
	ast, err := cc.Parse(cfg, []cc.Source{{Name: "unit", Value: text}})
	if err != nil {
		offset, message := locate(err.Error(), text)
		return nil, nil, &syntaxError{index: max(tokenAt(offsets, offset), 0), message: message}
	}
	return ast, offsets, nil
}

// render returns the text to parse, and the offset of each token and of the end.
func (s *stream) render(count int, withPragmas bool) (text []byte, offsets []int32) {
	text = append(make([]byte, 0, len(prelude)+5*count+len(postlude)), prelude...)
	offsets = make([]int32, 0, count+1)
	for i, t := range s.Tokens[:count] {
		spelling := s.Names.Text(t.Name)
		if len(s.standIns) > 0 {
			spelling = cmp.Or(s.standIns[t.Name], spelling)
		}
		if t.Kind == cpp.Char && spelling[0] != '\'' || t.Kind == cpp.String && spelling[0] != '"' && spelling[1] != '8' {
			spelling = "L" + spelling[strings.IndexAny(spelling, `"'`):] // the only wide prefix that cc knows
		}
		switch {
		case withPragmas:
			text = append(text, "\n#pragma next\n"...)
		case i%tokensPerLine == 0:
			text = append(text, '\n')
		case cpp.WouldJoin(s.Tokens[i-1].Kind, s.text(i-1), spelling):
			text = append(text, ' ')
		}
		offsets = append(offsets, int32(len(text)))
		if t.Name == '#' {
			spelling = "@" // as invalid, and never a directive
		}
		text = append(text, spelling...)
	}
	offsets = append(offsets, int32(len(text)))
	if count > 0 && !s.is(count-1, ";}") {
		// The postlude must neither complete this declaration nor be used up by errors in it.
		text = append(text, strings.Repeat(" @", 2*maxBrackets)...)
	}
	return append(text, postlude...), offsets
}

// locate returns the offset in text and the message of the first of cc's errors.
func locate(errors string, text []byte) (offset int, message string) {
	first, _, _ := strings.Cut(errors, "\n")
	fields := strings.SplitN(first, ":", 4)
	if len(fields) < 4 {
		return len(text), first
	}
	line, _ := strconv.Atoi(fields[1])
	column, _ := strconv.Atoi(fields[2])
	for ; line > 1 && offset < len(text); offset++ {
		if text[offset] == '\n' {
			line--
		}
	}
	return offset + column - 1, strings.TrimSpace(fields[3])
}

// locateCrash finds the error behind a panic, which the parser's recovery from
// errors is prone to. It learns how far the parser read, and stops it just short.
func (s *stream) locateCrash() *syntaxError {
	const maxAttempts = 8
	count := len(s.Tokens)
	for range maxAttempts {
		read := 0
		_, _, fault := s.attempt(count, func() { read++ })
		if fault != nil && !fault.crashed && fault.index < count {
			return fault
		}
		if fault == nil || !fault.crashed || read == 0 {
			break
		}
		count = read - 1
	}
	return &syntaxError{index: max(count-1, 0), message: "syntax error"}
}
