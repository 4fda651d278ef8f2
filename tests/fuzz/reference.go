package main

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"minicc/tests/fuzz/program"
)

// A sample is a program and what gcc's build of it prints.
type sample struct {
	name       string // the generator and the seed
	text, want string
	// skip is why the program is of no use, or empty.
	skip string
}

func (s *sample) plan() program.Plan { return program.PlanOf(s.text) }

// sources returns the files to compile, once the sample has been written as program.c.
func (s *sample) sources() []string { return s.plan().Sources("program.c") }

// The reasons to skip a program.
const (
	trivial     = "trivial"
	endless     = "do not end"
	gccFails    = "fail with gcc"
	unspecified = "have no one right output"
)

// referenceMain runs each program in a process of its own, for at most 40 ms of processor time.
// Nearly all Csmith programs either end within a millisecond or never.
//
//go:embed c/reference.c
var referenceMain string

// answer fills in what each sample prints, from the cache or from the host's gcc. The generators
// avoid what differs between the targets, so one answer serves both; see worker.confirm.
func (w *worker) answer(samples []*sample) error {
	var missing []*sample
	for _, s := range samples {
		if output, ok := w.cache.get(s.text); ok {
			s.setAnswer(output)
		} else if s.skip == "" {
			missing = append(missing, s)
		}
	}
	for _, group := range groups(missing) {
		if err := w.askGCC(group); err != nil {
			return err
		}
	}
	return nil
}

func (s *sample) setAnswer(output string) { s.want, s.skip, _ = strings.Cut(output, "!") }

func (w *worker) askGCC(samples []*sample) error {
	text, plan := samples[0].text, samples[0].plan()
	if !plan.Alone {
		text = program.Table(texts(samples)) + fmt.Sprintf("\n#define ENDLESS %q\n#define FAILS %q\n", endless, gccFails) + referenceMain
	}
	if err := program.Write(w.dir, "reference.c", text); err != nil {
		return err
	}
	built := w.run(compilerSeconds, gccCommand("gcc", text, append(plan.Sources("reference.c"), "-o", "reference")...)...)
	if err := built.err("gcc"); err != nil {
		if len(samples) == 1 {
			return fmt.Errorf("%s: %w", samples[0].name, err)
		}
		if err := w.askGCC(samples[:len(samples)/2]); err != nil {
			return err
		}
		return w.askGCC(samples[len(samples)/2:])
	}
	ran := w.run(programSeconds, "./reference")
	if err := ran.err("gcc's build of " + samples[0].name); err != nil {
		return err
	}
	outputs := strings.Split(ran.stdout, program.Separator)
	for i, s := range samples {
		s.setAnswer(outputs[i])
		if err := w.cache.put(s.text, outputs[i]); err != nil {
			return err
		}
	}
	return nil
}

// gccCommand builds the program that has the given text, at -O0 unless args say otherwise.
func gccCommand(gcc, text string, args ...string) []string {
	return slices.Concat([]string{gcc, "-w", "-pipe"}, program.GCCFlags(text, false), args, []string{"-lm"})
}

// sanitizers are the flags with which gcc's build stops at undefined behaviour. Alignment is left
// out, since Csmith points into packed structs, which both targets allow.
const sanitizers = "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize=alignment -fno-sanitize-recover=all"

func texts(samples []*sample) []string {
	list := make([]string, len(samples))
	for i, s := range samples {
		list[i] = s.text
	}
	return list
}
