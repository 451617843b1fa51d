package stream

import (
	"os"
	"path/filepath"
	"strings"
)

// PlainName gives a file's name without its folder, and without .gz or .zst.
func PlainName(path string) string {
	name := filepath.Base(path)
	if ext := filepath.Ext(name); strings.EqualFold(ext, ".gz") || strings.EqualFold(ext, ".zst") {
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// Beside gives the path of the folder's file of this name, in any letter case and packed or not,
// or "" if there is none.
func Beside(folder, name string) string {
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed has nothing to offer
	for _, entry := range entries {
		if !entry.IsDir() && strings.EqualFold(PlainName(entry.Name()), name) {
			return filepath.Join(folder, entry.Name())
		}
	}
	return ""
}

// IsPipe reports whether a path names something that can be read only once.
func IsPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}
