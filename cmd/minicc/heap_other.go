//go:build !linux

package main

func preferHugePages(int64) (allocated, room int) { return 0, 20 << 20 }
