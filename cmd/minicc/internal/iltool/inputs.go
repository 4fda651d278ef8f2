package iltool

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"minicc/mid/il"
	"minicc/mid/interp"
)

// parseInputs reads arguments of the form name=value. A name that is not an
// input of p is ignored, so that one command line serves before and after DVE.
func parseInputs(p *il.Proc, args []string) (map[string]interp.Value, error) {
	inputs := make(map[string]interp.Value)
	for _, arg := range args {
		name, value, ok := strings.Cut(arg, "=")
		if !ok || name == "" {
			return nil, fmt.Errorf("'%s' is not an input of the form name=value", arg)
		}
		t := il.I64
		if i := slices.IndexFunc(p.Entry().Params, func(v il.Value) bool { return p.Values[v].Name == name }); i >= 0 {
			t = p.TypeOf(p.Entry().Params[i])
		} else if _, err := strconv.ParseFloat(value, 64); err == nil {
			continue
		}
		if inputs[name], ok = parseValue(t, value); !ok {
			return nil, fmt.Errorf("the value of '%s' must be a number of the type %s, not '%s'", name, t.Elem(), value)
		}
	}
	return inputs, nil
}

// parseValue reads a number. A vector has it in every lane.
func parseValue(t il.Type, s string) (interp.Value, bool) {
	if t.Elem().IsInt() {
		n, ok := parseInteger(s, int(t.Bits()))
		return interp.FromBits(t, n), ok
	}
	x, err := strconv.ParseFloat(s, int(min(t.Bits(), 64)))
	if t.IsVector() {
		return interp.FromBits(t, interp.Float(t.Elem(), x).Bits()), err == nil
	}
	return interp.Float(t, x), err == nil
}

// parseInteger reads a decimal or hexadecimal number that fits the width, with or without a sign.
func parseInteger(s string, width int) (int64, bool) {
	base := 10
	if strings.ContainsAny(s, "xX") {
		base = 0
	}
	if n, err := strconv.ParseInt(s, base, width); err == nil {
		return n, true
	}
	n, err := strconv.ParseUint(s, base, width)
	return int64(n), err == nil
}

// results is the value of --extern: the results that are left for each action.
// Those under the empty name serve the actions that have no list of their own.
type results map[string][]int64

func (r results) Type() string   { return "[action=]list" }
func (r results) String() string { return "" }

func (r results) Set(value string) error {
	action, list, named := strings.Cut(value, "=")
	if !named {
		action, list = "", value
	}
	for item := range strings.SplitSeq(list, ",") {
		n, ok := parseInteger(strings.TrimSpace(item), 64)
		if !ok {
			return fmt.Errorf("'%s' is not an integer", item)
		}
		r[action] = append(r[action], n)
	}
	return nil
}

// next is an interp.Config's Extern. An action for which no list was given returns zero.
func (r results) next(action string, _ []interp.Value) (int64, bool) {
	if _, named := r[action]; !named {
		action = ""
	}
	list, given := r[action]
	if len(list) == 0 {
		return 0, !given
	}
	r[action] = list[1:]
	return list[0], true
}
