package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"

	"minicc/tests/fuzz/program"
)

// keep writes a folder with a failing program, what it should print, a report, and a script that
// succeeds as long as small.c fails in the same way.
func (w *worker) keep(f *failure) error {
	if err := program.Write(w.dir, "program.c", f.sample.text); err != nil {
		return err
	}
	f.blame, f.dir = w.blame(f), filepath.Join(w.failureDir, f.sample.name)
	if err := w.ctx.Err(); err != nil { // the blame may be that of builds which were cut short
		return err
	}
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return err
	}
	if err := program.Write(f.dir, "program.c", f.sample.text); err != nil {
		return err
	}
	command := shellCommand("minicc", w.steps(f, "program", f.sample.sources()))
	report := fmt.Sprintf("%s\n%s\n%s\n\n%s%s", command, f.symptom(), f.blame, f.got.stdout, f.got.stderr)
	for name, text := range map[string]string{"small.c": f.sample.text, "expected.txt": f.sample.want, "report.txt": report} {
		if err := os.WriteFile(filepath.Join(f.dir, name), []byte(text), 0o666); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(f.dir, "fails.sh"), []byte(w.script(f)), 0o777)
}

// steps returns minicc's arguments for each step that leads to a failure.
func (w *worker) steps(f *failure, executable string, sources []string) [][]string {
	if f.breach != "" {
		return w.refinementSteps(f.config, sources, f.pass)
	}
	return f.config.steps(executable, sources...)
}

func shellCommand(compiler string, steps [][]string) string {
	commands := make([]string, len(steps))
	for i, args := range steps {
		commands[i] = compiler + " " + strings.Join(args, " ")
	}
	return strings.Join(commands, " && ")
}

// scriptStart writes the other units itself, since cvise gives it small.c alone.
const scriptStart = `#!/bin/sh
# Succeeds if small.c shows the fault. To shrink it: cvise fails.sh small.c
ulimit -c 0
ulimit -t %d
minicc=${MINICC:-%s}
sources='%s'
%scompile() { %s; }
`

// rejectedScript wants the same message, for a program that gcc accepts.
const rejectedScript = `compile 2>messages
[ $? = %d ] && grep -qF -- '%s' messages && gcc -fsyntax-only -w $sources
`

// wrongScript wants different behaviour. The cheap tests come first. The others keep cvise from
// making a program whose behaviour is undefined.
const wrongScript = `reference() { gcc "$@" $sources -o want -lm && ./want; }
compile || exit 1
reference %s %s >want.txt || exit 1
%s >got.txt && cmp -s got.txt want.txt && exit 1
reference %s -w -ftrivial-auto-var-init=pattern %s >checked.txt && cmp -s checked.txt want.txt
`

const strictWarnings = "-Werror=uninitialized -Werror=maybe-uninitialized -Werror=return-type -Werror=implicit " +
	"-Werror=int-conversion -Werror=format -Werror=sequence-point"

// passOrError matches the part of a message that stays the same while a program shrinks.
var passOrError = regexp.MustCompile(`pass [\w.-]+|error: [A-Za-z ]+`)

func (w *worker) script(f *failure) string {
	var units strings.Builder
	for _, unit := range f.sample.plan().Units("small.c") {
		fmt.Fprintf(&units, "printf '%s' >%s\n", strings.ReplaceAll(unit.Text, "\n", `\n`), unit.Name)
	}
	sources := f.sample.plan().Sources("small.c")
	start := fmt.Sprintf(scriptStart, programSeconds, w.minicc, strings.Join(sources, " "), &units, shellCommand(`"$minicc"`, w.steps(f, "got", sources)))
	if f.pass == firstPass {
		return start + fmt.Sprintf(stuckScript, strictWarnings, sanitizers)
	} else if f.pass != "" {
		return start + unrefinedScript
	}
	if f.built {
		gcc := func(optimise bool) string { return strings.Join(program.GCCFlags(f.sample.text, optimise), " ") }
		return start + fmt.Sprintf(wrongScript, gcc(true), strictWarnings, strings.Join(f.config.command("./got"), " "), gcc(false), sanitizers)
	}
	status := 128 + int(syscall.SIGKILL) // it ran out of time
	if code, err := strconv.Atoi(strings.TrimPrefix(f.got.ending, "exit status ")); err == nil {
		status = code
	}
	found := append([]string{""}, passOrError.FindAllString(strings.SplitN(f.got.stderr, "\n", 2)[0], -1)...)
	return start + fmt.Sprintf(rejectedScript, status, found[len(found)-1])
}

// shrink runs cvise on small.c until it is done or its time is up.
func (o *options) shrink(ctx context.Context, f *failure, log io.Writer) {
	limited, cancel := context.WithTimeout(ctx, o.shrinkTime)
	defer cancel()
	cmd := exec.CommandContext(limited, "cvise", "--tidy", "--n", strconv.Itoa(o.jobs), "fails.sh", "small.c")
	cmd.Dir, cmd.Env = f.dir, append(os.Environ(), "MINICC="+o.minicc, "TMPDIR="+o.scratch)
	endWithChildren(cmd)
	if output, err := cmd.CombinedOutput(); err != nil && limited.Err() == nil {
		fmt.Fprintf(log, "%s: cvise: %v\n%s", f.dir, err, output)
		return
	}
	if small, err := os.Stat(filepath.Join(f.dir, "small.c")); err == nil {
		fmt.Fprintf(log, "%s: shrunk from %d to %d bytes in small.c\n", f.dir, len(f.sample.text), small.Size())
	}
}

// endWithChildren makes cancelling a command end the processes that it has started too.
func endWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
