package sema

import "strings"

// The optimiser copies statements, and a label must not be defined twice. gcc leaves that to the
// programmer, who has %= for it, but programs also count on what gcc happens not to copy.

// privatiseLabels adds %= to each label that an asm statement defines and that nothing else may name.
func (m *marker) privatiseLabels() {
	var shared map[string]bool // the words that some text uses but does not define
	for _, statement := range m.c.asmStatements {
		labels := labelsIn(statement.Template)
		if len(labels) == 0 || strings.Contains(statement.Template, `"`) { // a word might be part of a string
			continue
		} else if shared == nil {
			shared = m.c.sharedAssemblyWords()
		}
		text, done := "", 0
		for word := range assemblyWords(statement.Template) {
			if labels[word.text] && !shared[word.text] && m.byName[word.text] == nil {
				text, done = text+statement.Template[done:word.end]+".%=", word.end
			}
		}
		statement.Template = text + statement.Template[done:]
	}
}

// labelsIn returns the labels that text defines and does not mention in a directive, such as .globl.
func labelsIn(text string) (labels map[string]bool) {
	if !strings.Contains(text, ":") {
		return nil
	}
	labels = map[string]bool{}
	for word := range assemblyWords(text) {
		if _, isKnown := labels[word.text]; word.defines && !isKnown && strings.HasPrefix(strings.TrimLeft(text[word.end:], " \t"), ":") {
			labels[word.text] = true
		} else if isAboutSymbols(word.mnemonic) {
			labels[word.text] = false
		}
	}
	return labels
}

func isAboutSymbols(mnemonic string) bool {
	switch mnemonic {
	case ".globl", ".global", ".weak", ".hidden", ".protected", ".type", ".macro":
		return true
	}
	return false
}

func (c *checker) sharedAssemblyWords() map[string]bool {
	shared := map[string]bool{}
	note := func(text string) {
		own := labelsIn(text)
		for word := range assemblyWords(text) {
			shared[word.text] = shared[word.text] || !own[word.text]
		}
	}
	for _, statement := range c.asmStatements {
		note(statement.Template)
	}
	for _, declaration := range c.assembly {
		note(declaration.Text)
	}
	return shared
}
