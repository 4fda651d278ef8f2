package cmdline

import (
	"fmt"
	"slices"
	"strings"
)

// normalise rewrites every argument as --name or --name=value. Files become
// --input=path, so that they keep their order among -x, -l and -Wl.
func (p *parser) normalise(args []string) ([]string, error) {
	var out []string
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		if arg == "-" || !strings.HasPrefix(arg, "-") {
			out = append(out, "--input="+arg)
			continue
		}
		if words, ok := passedThrough(arg); ok {
			args = slices.Concat(words, args)
			continue
		}
		name, value, hasValue := p.split(arg)
		flag := p.flags.Lookup(name)
		switch {
		case flag == nil:
			return nil, unknownFlag(arg)
		case hasValue:
			out = append(out, "--"+name+"="+value)
		case flag.NoOptDefVal != "":
			out = append(out, "--"+name)
		case len(args) == 0:
			return nil, fmt.Errorf("%s needs a value", arg)
		default:
			out, args = append(out, "--"+name+"="+args[0]), args[1:]
		}
	}
	return out, nil
}

// passedThrough returns the flags that stand for one that gcc hands to another program.
func passedThrough(arg string) (words []string, ok bool) {
	tool, list, _ := strings.Cut(arg, ",")
	switch tool {
	case "-Wl", "-Wa":
		for word := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' }) {
			words = append(words, map[string]string{"-Wl": "-Xlinker", "-Wa": "-Xassembler"}[tool], word)
		}
		return words, true
	case "-Wp":
		words = strings.Split(list, ",")
		if len(words) > 1 && (words[0] == "-MD" || words[0] == "-MMD") {
			words = slices.Insert(words, 1, "-MF")
		}
		return words, true
	case "-Xpreprocessor":
		return nil, list == ""
	}
	return nil, false
}

// split finds the name of the flag that arg starts with, and the value that is joined to it.
func (p *parser) split(arg string) (name, value string, hasValue bool) {
	word := arg[1:]
	switch word {
	case "o":
		return "output", "", false
	case "v":
		return "verbose", "", false
	case "h":
		return "help", "", false
	case "O", "g", "W", "f", "m": // their value may be empty, and is never the next argument
		return word, "", true
	}
	name, value, hasValue = strings.Cut(strings.TrimPrefix(word, "-"), "=")
	if word[0] == '-' || p.flags.Lookup(name) != nil && (len(name) > 1 || !hasValue) {
		return name, value, hasValue
	}
	for _, prefix := range []string{"isystem", "iquote", "idirafter", "include", "imacros", "MF", "MT", "MQ",
		"D", "U", "I", "L", "l", "x", "O", "g", "W", "f", "m", "z", "T", "B"} {
		if value, ok := strings.CutPrefix(word, prefix); ok {
			return prefix, value, true
		}
	}
	if value, ok := strings.CutPrefix(word, "o"); ok {
		return "output", value, true
	}
	return word, "", false
}

func unknownFlag(arg string) error {
	return fmt.Errorf("the option %s is unknown or not supported; minicc --help lists the options", arg)
}
