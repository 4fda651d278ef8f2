package compare

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A program is a source file with a main function.
type program struct {
	path string
	name string // as short as tells it from the others
}

// findPrograms expands the folders among the paths to the C files in and below them.
func (o *options) findPrograms() ([]program, error) {
	for _, pattern := range o.exclude {
		if _, err := path.Match(pattern, ""); err != nil {
			return nil, fmt.Errorf("--exclude %q: %w", pattern, err)
		}
	}
	var extras []fs.FileInfo
	for _, file := range o.extra {
		info, err := os.Stat(file)
		if err != nil {
			return nil, err
		}
		extras = append(extras, info)
	}
	var programs []program
	for _, root := range o.paths {
		files, err := o.sourcesIn(root, extras)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			programs = append(programs, program{path: file, name: strings.TrimSuffix(filepath.Base(file), ".c")})
		}
	}
	namesakes := map[string]int{}
	for _, p := range programs {
		namesakes[p.name]++
	}
	for i, p := range programs {
		if namesakes[p.name] > 1 {
			programs[i].name = p.path
		}
	}
	return programs, nil
}

func (o *options) sourcesIn(root string, extras []fs.FileInfo) ([]string, error) {
	if info, err := os.Stat(root); err != nil || !info.IsDir() {
		return []string{root}, err
	}
	var files []string
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		file := filepath.Join(root, name)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", root, err)
		case name == ".":
		case o.excludes(file) && entry.IsDir():
			return fs.SkipDir
		case !o.excludes(file) && !entry.IsDir() && path.Ext(name) == ".c" && !isAmong(file, extras):
			files = append(files, file)
		}
		return nil
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("%s: no C files to compare in this folder", root)
	}
	return files, err
}

// excludes reports whether a pattern matches the last parts of the file's path.
func (o *options) excludes(file string) bool {
	for tail, more := filepath.ToSlash(file), true; more; _, tail, more = strings.Cut(tail, "/") {
		for _, pattern := range o.exclude {
			if matched, _ := path.Match(path.Clean(pattern), tail); matched {
				return true
			}
		}
	}
	return false
}

func isAmong(file string, others []fs.FileInfo) bool {
	info, err := os.Stat(file)
	return err == nil && slices.ContainsFunc(others, func(other fs.FileInfo) bool { return os.SameFile(info, other) })
}
