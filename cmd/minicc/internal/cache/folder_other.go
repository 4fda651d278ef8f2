//go:build !linux && !darwin

package cache

// makePrivate relies on the user's cache folder being private, as it is on Windows.
func makePrivate(string) bool { return true }

// lock does not wait. Entries are written atomically, so a race only repeats work.
func lock(string) (unlock func()) { return func() {} }
