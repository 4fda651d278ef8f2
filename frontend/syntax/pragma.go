package syntax

import (
	"slices"
	"sort"
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/cpp"
	"minicc/frontend/diag"
	"minicc/frontend/target"
)

// WeakPragma is "#pragma weak Name" or "#pragma weak Name = Alias".
type WeakPragma struct {
	Name, Alias string
	Pos         diag.Pos
}

// A setting is what pragmas have set, from the token at index on.
type setting struct {
	index      int
	pack       int
	visibility string
	optimize   string
	float      FloatPragmas
	features   target.Features
}

// settingsUpTo returns the number of settings that take effect no later than at t.
func (u *Unit) settingsUpTo(t cc.Token) int {
	settings := u.stream.settings
	if len(settings) == 0 {
		return 0
	}
	index := u.index(t)
	return sort.Search(len(settings), func(i int) bool { return settings[i].index > index })
}

func (u *Unit) settingAt(t cc.Token) setting {
	if n := u.settingsUpTo(t); n > 0 {
		return u.stream.settings[n-1]
	}
	return setting{}
}

// Features returns those that pragmas have set at a token, or else usual.
func (u *Unit) Features(t cc.Token, usual target.Features) target.Features {
	if u.settingsUpTo(t) == 0 {
		return usual
	}
	return u.settingAt(t).features
}

// pragmaState is the current setting, and those that a pop can bring back.
type pragmaState struct {
	setting
	packs        []savedPack
	visibilities []string
	optimizes    []string
	braces       braceCounter
}

type savedPack struct {
	label string
	pack  int
}

// readPragmas obeys the pragmas that change meaning, or refuses them. The rest are ignored (C11 6.10.6).
func (s *stream) readPragmas() (weak []WeakPragma, renames map[string]string) {
	var state pragmaState
	renames = map[string]string{}
	for _, e := range s.Events {
		if e.Kind != cpp.Pragma {
			continue
		}
		var words []string // without punctuation
		for _, t := range e.Tokens {
			if t.Kind != cpp.Punctuator {
				words = append(words, s.Names.Text(t.Name))
			}
		}
		operands := len(words) - 1
		words = append(words, "", "", "", "")
		switch {
		case words[0] == "pack":
			if len(e.Tokens) < 2 || e.Tokens[1].Name != '(' || !state.setPack(words[1:1+operands]) {
				s.log.Warnf(e.Pos, "pragmas", "#pragma pack is ignored: it takes, in parentheses, push or pop and an alignment of 1, 2, 4, 8 or 16")
			}
		case words[0] == "GCC" && words[1] == "visibility":
			state.setVisibility(words[2], words[3])
		case words[0] == "GCC" && (words[1] == "optimize" || strings.HasSuffix(words[1], "_options")):
			state.setOptimize(words[1], words[2:1+operands])
		case words[0] == "GCC" && words[1] == "target": // which the preprocessor has read
		case words[0] == "STDC":
			s.readStandardPragma(&state, e, words[1], words[2])
		case words[0] == "redefine_extname" && operands == 2:
			renames[words[1]] = words[2]
			continue
		case words[0] == "weak" && operands > 0:
			weak = append(weak, WeakPragma{words[1], words[2], e.Pos})
			continue
		case words[0] == "scalar_storage_order" && words[1] == "big", words[0] == "ms_struct" && words[1] == "on":
			s.log.Errorf(e.Pos, "#pragma %s is not supported", words[0])
		default:
			continue
		}
		state.index, state.features = e.Index, e.Features
		s.settings = append(s.settings, state.setting)
	}
	return weak, renames
}

// setPack obeys pack(), pack(n), pack(push[, label][, n]) and pack(pop[, label]).
func (p *pragmaState) setPack(operands []string) bool {
	verb, label, alignment := "", "", -1
	for i, operand := range operands {
		switch n, err := strconv.ParseUint(strings.TrimRight(operand, "uUlL"), 0, 8); {
		case err == nil && n <= 16 && n&(n-1) == 0 && verb != "pop":
			alignment = int(n)
		case i == 0 && (operand == "push" || operand == "pop"):
			verb = operand
		case label == "" && verb != "" && operand[0] > '9':
			label = operand
		default:
			return false
		}
	}
	switch {
	case verb == "":
		p.pack = 0
	case verb == "push":
		p.packs = append(p.packs, savedPack{label, p.pack})
	case len(p.packs) > 0:
		top := len(p.packs) - 1
		for i, saved := range slices.Backward(p.packs) {
			if label == "" || saved.label == label {
				top = i
				break
			}
		}
		p.pack, p.packs = p.packs[top].pack, p.packs[:top]
	}
	if alignment >= 0 {
		p.pack = alignment
	}
	return true
}

func (p *pragmaState) setVisibility(verb, visibility string) {
	if top := len(p.visibilities) - 1; verb == "push" {
		p.visibility, p.visibilities = visibility, append(p.visibilities, p.visibility)
	} else if top >= 0 {
		p.visibility, p.visibilities = p.visibilities[top], p.visibilities[:top]
	}
}

// setOptimize obeys GCC optimize("a,b", "c"), which adds to the options in force, and the pragmas that save and restore those.
func (p *pragmaState) setOptimize(verb string, operands []string) {
	switch top := len(p.optimizes) - 1; {
	case verb == "optimize":
		isSeparator := func(r rune) bool { return r == '"' || r == ',' || r == ' ' }
		p.optimize = strings.Join(strings.FieldsFunc(p.optimize+" "+strings.Join(operands, " "), isSeparator), " ")
	case verb == "reset_options":
		p.optimize = ""
	case verb == "push_options":
		p.optimizes = append(p.optimizes, p.optimize)
	case verb == "pop_options" && top >= 0:
		p.optimize, p.optimizes = p.optimizes[top], p.optimizes[:top]
	}
}
