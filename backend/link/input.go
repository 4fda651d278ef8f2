package link

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"minicc/backend/elffile"
	"minicc/backend/obj"
)

// An Input is an object, or an archive of them.
type Input struct {
	Name    string      // for messages
	Object  *obj.Object // nil for an archive
	Members []Input     // of an archive: each is linked only if it defines a symbol that is needed
	Whole   bool        // link all the members regardless
}

// IsInput reports whether data starts like an object file or an archive.
func IsInput(data []byte) bool { return elffile.Is(data) || isArchive(data) }

// ReadInput parses the contents of the object file or archive at path, for any of the known
// architectures. The members of a thin archive are read from the files that it names.
func ReadInput(path string, data []byte, known ...*obj.Architecture) (Input, error) {
	if !IsInput(data) {
		return Input{}, fmt.Errorf("%s: not an object file or an archive", path)
	}
	if !isArchive(data) {
		return readObject(path, data, known)
	}
	members, err := parseArchive(data)
	if err != nil {
		return Input{}, fmt.Errorf("%s: %w", path, err)
	}
	archive := Input{Name: path}
	for _, m := range members {
		name := path + "(" + m.name + ")"
		if m.external {
			if m.data, err = readExternal(path, m.name); err != nil {
				return Input{}, fmt.Errorf("%s: %w", name, err)
			}
		}
		if !elffile.Is(m.data) {
			continue // an archive may hold any kind of file
		}
		member, err := readObject(name, m.data, known)
		if err != nil {
			return Input{}, err
		}
		archive.Members = append(archive.Members, member)
	}
	return archive, nil
}

func readObject(name string, data []byte, known []*obj.Architecture) (Input, error) {
	o, err := elffile.Parse(data, known...)
	if err != nil {
		return Input{}, fmt.Errorf("%s: %w", name, err)
	}
	return Input{Name: name, Object: o}, nil
}

// readExternal reads a member of a thin archive.
func readExternal(archive, path string) ([]byte, error) {
	if !filepath.IsAbs(path) {
		path = filepath.Dir(archive) + string(filepath.Separator) + path
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("not a regular file")
	}
	return os.ReadFile(path)
}
