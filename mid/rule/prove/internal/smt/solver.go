package smt

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math/big"
	"os/exec"
	"regexp"
	"strings"
)

// Solver is a process of z3.
type Solver struct {
	process *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
	// Queries counts the questions that z3 has been asked.
	Queries int
}

// Start starts z3.
func Start() (*Solver, error) {
	process := exec.Command("z3", "-in")
	in, err := process.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return &Solver{process: process, in: in, out: bufio.NewReader(out)}, process.Start()
}

// Close ends the process.
func (s *Solver) Close() {
	s.in.Close()
	s.process.Wait()
}

// tell sends commands, and returns all that they print. An error of z3's, or its end, is a fault of this package.
func (s *Solver) tell(commands string) string {
	const end = "that is all"
	fmt.Fprintf(s.in, "%s\n(echo %q)\n", commands, end)
	var reply strings.Builder
	for {
		line, err := s.out.ReadString('\n')
		if err != nil || strings.HasPrefix(line, "(error") {
			panic(fmt.Sprintf("z3 fails: %s%v\n%s", line, err, commands))
		} else if strings.TrimSpace(line) == end {
			return strings.TrimSpace(reply.String())
		}
		reply.WriteString(line)
	}
}

// Verdict says whether a formula can hold.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota
	Impossible
	Possible
)

// Model gives the variables of a formula values that make it hold.
type Model map[string]*Term

// Value returns what t is in the model, as far as folding shows. A variable that it lacks is zero.
func (m Model) Value(t *Term) *Term {
	return t.rewrite(func(part, rebuilt *Term) *Term {
		if part.op == "var" {
			return cmp.Or(m[part.name], constant(new(big.Int), part.Bits))
		}
		return rebuilt
	})
}

func constant(n *big.Int, bits int) *Term {
	if bits == 0 {
		return Truth(n.Sign() != 0)
	}
	return Big(n, bits)
}

// script is a formula in SMT-LIB, with a name for each of its parts.
type script struct {
	declarations, bindings strings.Builder
	depth                  int
	variables              []*Term // the i-th is called vi
}

func (s *script) declare(v *Term, sort string) (name string) {
	name, s.variables = fmt.Sprint("v", len(s.variables)), append(s.variables, v)
	fmt.Fprintf(&s.declarations, "(declare-const %s %s)\n", name, sort)
	return name
}

func (s *script) bind(format string, args ...any) (name string) {
	s.depth++
	name = fmt.Sprint("t", s.depth)
	fmt.Fprintf(&s.bindings, "(let ((%s (%s)))\n", name, fmt.Sprintf(format, args...))
	return name
}

var valueOfVariable = regexp.MustCompile(`\(v\d+ \(?(-?)\s*(#?\w+)`)

// patience is in milliseconds. It only ends a search in the integers that has stopped counting its work.
const patience = 30_000

// check asks whether the part called goal can hold. The effort is in z3's own units of work, so that the answer does not depend on the machine.
func (s *Solver) check(text *script, goal, tactic string, effort int) (Verdict, Model) {
	s.Queries++
	defer s.tell("(pop)")
	switch s.tell(fmt.Sprintf("(push)\n%s(assert %s%s%s)\n(set-option :rlimit %d)\n(set-option :timeout %d)\n(check-sat-using %s)\n(set-option :rlimit 0)",
		&text.declarations, &text.bindings, goal, strings.Repeat(")", text.depth), effort, patience+effort/100, tactic)) {
	case "unsat":
		return Impossible, nil
	case "sat":
		model := Model{}
		for i, v := range text.variables {
			m := valueOfVariable.FindStringSubmatch(s.tell(fmt.Sprintf("(get-value (v%d))", i)))
			n, _ := new(big.Int).SetString(m[1]+strings.NewReplacer("#", "0", "true", "1", "false", "0").Replace(m[2]), 0)
			model[v.name] = constant(n, v.Bits)
		}
		return Possible, model
	}
	return Unknown, nil
}

// ByBits decides a formula as it stands.
func (s *Solver) ByBits(formula *Term, effort int) (Verdict, Model) {
	if formula.has((*Term).isFloat) {
		return s.byTactic(formula, "qffp", effort)
	}
	return s.byTactic(formula, "(then simplify solve-eqs simplify bit-blast sat)", effort)
}

func (s *Solver) byTactic(formula *Term, tactic string, effort int) (Verdict, Model) {
	text, names := &script{}, map[Key]string{}
	for _, t := range formula.parts() {
		operands := ""
		for _, arg := range t.args {
			operands += " " + names[arg.Key]
		}
		switch {
		case t.op == "var":
			names[t.Key] = text.declare(t, t.Sort.String())
		case t.isOfReals():
			for _, name := range letter.FindAllString(t.name, -1) {
				if declaration := "(declare-const " + name + " Real)\n"; !strings.Contains(text.declarations.String(), declaration) {
					text.declarations.WriteString(declaration)
				}
			}
			names[t.Key] = t.name
		case t.value != nil && t.Bits == 0:
			names[t.Key] = fmt.Sprint(t.Is(true))
		case t.value != nil:
			names[t.Key] = fmt.Sprintf("(_ bv%v %d)", t.value, t.Bits)
		case t.op == "extract":
			names[t.Key] = text.bind("(_ extract %d %d)%s", t.low+t.Bits-1, t.low, operands)
		case strings.HasSuffix(t.op, "_extend"):
			names[t.Key] = text.bind("(_ %s %d)%s", t.op, t.Bits-t.args[0].Bits, operands)
		default:
			names[t.Key] = text.bind("%s%s", t.op, operands)
		}
	}
	return s.check(text, names[formula.Key], tactic, effort)
}

var letter = regexp.MustCompile(`\b[A-Za-z]\b`)

// OfReals returns a truth that is written in SMT-LIB. Each single letter in it is a real variable.
func OfReals(text string) *Term { return seal(Term{op: "reals", name: text}) }

func (t *Term) isOfReals() bool { return t.op == "reals" }
func (t *Term) isFloat() bool   { return t.Exponent != 0 }
