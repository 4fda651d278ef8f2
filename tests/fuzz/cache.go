package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// A cache is a folder that keeps what does not depend on minicc: Csmith's programs and gcc's answers.
type cache string

func (c cache) path(key string) string {
	sum := sha256.Sum256([]byte(key))
	return filepath.Join(string(c), fmt.Sprintf("%x", sum[:1]), fmt.Sprintf("%x", sum[1:16]))
}

func (c cache) get(key string) (value string, ok bool) {
	data, err := os.ReadFile(c.path(key))
	return string(data), err == nil
}

// put renames the entry into place, so that campaigns can share the folder.
func (c cache) put(key, value string) error {
	path := c.path(key)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), "new-")
	if err != nil {
		return err
	}
	_, err = file.WriteString(value)
	if err := errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return os.Rename(file.Name(), path)
}
