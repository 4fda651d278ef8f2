package driver

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"minicc/backend/link"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/cmd/minicc/internal/lto"
)

// findsIL reports whether a file on the command line, or a library in a -L folder, carries IL.
func (j *job) findsIL() bool {
	return slices.ContainsFunc(j.Inputs, func(in cmdline.Input) bool {
		if archive := archiveFor(in); archive != "" {
			return slices.ContainsFunc(j.LibraryDirs, func(dir string) bool { return j.hasIL(filepath.Join(dir, archive)) })
		}
		return mayBePath(in) && j.hasIL(in.Text)
	})
}

func (j *job) hasIL(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || strings.Contains(filepath.Base(path)+".", ".so.") {
		return false
	}
	arch := j.codeGenerator().Architecture()
	data, _ := os.ReadFile(path) // the linker reports what cannot be read
	members, _ := link.ReadMembers(path, data)
	return lto.HasIL(data, arch) || slices.ContainsFunc(members, func(m link.Member) bool { return lto.HasIL(m.Data, arch) })
}

func mayBePath(in cmdline.Input) bool {
	return in.Kind == cmdline.LinkerFile || in.Kind == cmdline.LinkerOption && !strings.HasPrefix(in.Text, "-")
}

// archiveFor returns the name of the archive that -lNAME may stand for, or "" for another input or the C library.
func archiveFor(in cmdline.Input) string {
	name, isLibrary := in.Text, in.Kind == cmdline.Library
	if in.Kind == cmdline.LinkerOption {
		name, isLibrary = strings.CutPrefix(in.Text, "-l")
	}
	if !isLibrary || isPartOfLibc(name) {
		return ""
	}
	if file, isExact := strings.CutPrefix(name, ":"); isExact {
		return file
	}
	return "lib" + name + ".a"
}

// needsOwnFiles reports whether in is an option whose effect may depend on which file holds a symbol, or that keeps the link open.
func needsOwnFiles(in cmdline.Input) bool {
	if in.Kind != cmdline.LinkerOption && in.Kind != cmdline.LinkFlag {
		return false
	}
	name, _, _ := strings.Cut(strings.TrimLeft(in.Text, "-"), "=")
	return strings.HasPrefix(in.Text, "-T") || strings.HasPrefix(in.Text, "@") || strings.HasPrefix(in.Text, "-") &&
		slices.Contains([]string{"r", "script", "dT", "default-script", "exclude-libs", "just-symbols", "b", "format", "start-lib"}, name)
}

// linkILWithSystem is linkWithSystem for inputs of which some carry IL.
func (j *job) linkILWithSystem() error {
	files, err := j.compileSourcesWithIL()
	if err != nil {
		return err
	}
	items, err := j.linkItems(len(files), func(i int) ([]byte, error) { return files[i], nil })
	if err != nil {
		return err
	}
	optimised, err := j.optimiseForSystem(items)
	if err != nil {
		return err
	}
	if optimised == nil {
		return j.produceWithSystem(items)
	}
	var stdout, stderr strings.Builder
	if (&job{Options: j.Options, stdout: &stdout, stderr: &stderr, times: j.times}).produceWithSystem(optimised) == nil {
		fmt.Fprint(j.stdout, stdout.String())
		fmt.Fprint(j.stderr, stderr.String())
		return nil
	}
	if err = j.produceWithSystem(items); err == nil {
		j.warnOfFallback(fmt.Errorf("\n%s", strings.TrimSpace(stderr.String())))
	}
	return err
}

// optimiseForSystem returns a line on which the objects and the members that the system's linker would take
// are optimised together, and stand in the place of the first. It returns nil if it cannot tell which those are.
func (j *job) optimiseForSystem(items []linkItem) ([]linkItem, error) {
	trial, line, err := j.tryLink(items)
	if err != nil {
		j.explainf("-flto has no effect: %v", err)
		return nil, nil
	}
	isNamed, rest, place := splitLine(line, trial)
	var own []link.Input
	for _, taken := range trial.Taken {
		if isNamed[taken.From] {
			own = append(own, taken.Input)
			continue
		}
		for name := range lto.Names(taken.Object) { // the start-up files, and static system libraries
			trial.Names[name] = true
		}
	}
	if len(own) == 0 {
		return nil, nil
	}
	objects, err := j.optimiseTogether(own, surroundings{
		names:    func(name string) bool { return trial.Names[name] },
		isShared: trial.IsShared,
		isClosed: !slices.ContainsFunc(rest, func(item linkItem) bool { return opensLink(item.Input) }),
	})
	var made []linkItem
	for _, o := range objects {
		made = append(made, linkItem{cmdline.Input{Kind: cmdline.LinkerFile, Text: o.Name}, o.File})
	}
	return slices.Insert(rest, place, made...), err
}

// tryLink links the items as they are. It also returns the line that the linker got, whose temporary files are gone.
func (j *job) tryLink(items []linkItem) (trial *lto.Trial, line []linkItem, err error) {
	err = withFiles(items, func(dir string, written []linkItem) error {
		var trace strings.Builder
		quiet, output := &job{Options: j.Options, stdout: &trace, stderr: new(strings.Builder)}, filepath.Join(dir, "trial")
		return j.step("trial link", "", func() (err error) {
			if err := quiet.runSystemCC(append(j.systemLinkArgs(written), lto.TraceFlag, "-o", output)); err != nil {
				return err
			}
			trial, err = lto.ReadTrial(trace.String(), output, j.codeGenerator().Architecture())
			line = written
			return err
		})
	})
	return trial, line, err
}

// splitLine returns the paths of the objects and archives that a line names, the rest of the line, and where the first stood.
// It gives the trial the names that the rest may ask the linker for.
func splitLine(line []linkItem, trial *lto.Trial) (isNamed map[string]bool, rest []linkItem, place int) {
	isNamed, place = map[string]bool{}, -1
	isInput := map[string]bool{}
	for _, taken := range trial.Taken {
		isInput[taken.From] = true
	}
	for _, archive := range trial.Archives {
		isInput[archive] = true
	}
	trial.NoteWords("_start _init _fini")
	for _, item := range line {
		path, archive := item.Text, archiveFor(item.Input)
		if i := slices.IndexFunc(trial.Archives, func(path string) bool { return filepath.Base(path) == archive }); i >= 0 {
			path = trial.Archives[i]
		} else if !mayBePath(item.Input) {
			path = ""
		}
		if isInput[path] {
			if isNamed[path] = true; place < 0 {
				place = len(rest)
			}
			continue
		}
		rest = append(rest, item)
		trial.NoteWords(item.Text + " " + strings.TrimPrefix(item.Text, "-u") + " " + strings.TrimPrefix(item.Text, "-e"))
		if item.Kind == cmdline.LinkerFile {
			trial.NoteScript(item.Text)
		}
	}
	return isNamed, rest, place
}
