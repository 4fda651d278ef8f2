package cmdline

import (
	"fmt"
	"strings"

	"minicc/frontend/source"
)

// maxResponseFiles stops a file that names itself.
const maxResponseFiles = 1000

// expandResponseFiles replaces each @file by the arguments in that file.
func expandResponseFiles(args []string) ([]string, error) {
	var out []string
	opened := 0
	var expand func(args []string) error
	expand = func(args []string) error {
		for i, arg := range args {
			path, ok := strings.CutPrefix(arg, "@")
			if !ok || i > 0 && args[i-1] == "-o" {
				out = append(out, arg)
				continue
			}
			if opened++; opened > maxResponseFiles {
				return fmt.Errorf("%s: more than %d response files; does one name itself?", arg, maxResponseFiles)
			}
			words, err := readResponseFile(path)
			if err != nil {
				return fmt.Errorf("%s: %w", arg, err)
			}
			if err := expand(words); err != nil {
				return err
			}
		}
		return nil
	}
	err := expand(args)
	return out, err
}

func readResponseFile(path string) ([]string, error) {
	data, err := source.Read(path)
	if err != nil {
		return nil, err
	}
	text, err := source.Decode(data)
	if err != nil {
		return nil, err
	}
	return SplitWords(text)
}

// SplitWords divides text at white space. Single and double quotes keep white
// space in a word, and a backslash keeps any character, as in gcc.
func SplitWords(text string) ([]string, error) {
	var words []string
	var word []byte // nil between words
	var quote byte
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\' && i+1 < len(text):
			i++
			word = append(word, text[i])
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
			if word == nil {
				word = []byte{}
			}
		case quote != 0 || strings.IndexByte(" \t\n\f\v", c) < 0:
			word = append(word, c)
		case word != nil:
			words, word = append(words, string(word)), nil
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("missing terminating %c character", quote)
	}
	if word != nil {
		words = append(words, string(word))
	}
	return words, nil
}
