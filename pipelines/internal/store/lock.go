package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/gofrs/flock"
)

// Claim opens a folder for an experiment, making it if need be, and keeps other commands from
// doing the same until release is called or the process ends. Where the file system has no locks, it
// goes on with a warning.
func Claim(dir string) (folder *Folder, release func(), err error) {
	if _, err := Peek(dir); err != nil {
		return nil, nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, nil, writeError(dir, err)
	}
	lock, lockErr := tryLock(filepath.Join(dir, privatePrefix+"lock"))
	if lockErr != nil && !locksAreMissing(lockErr) {
		return nil, nil, fmt.Errorf("cannot lock %s: %w", dir, lockErr)
	}
	if lockErr == nil && !lock.Locked() {
		return nil, nil, fmt.Errorf("%s is in use by another paretopath; wait for it to end, or name another folder with --out", dir)
	}
	release = func() { _ = lock.Unlock() } // the end of the process unlocks it anyway
	// Another command may have come and gone since the first look.
	folder, err = Peek(dir)
	if err != nil {
		release()
		return nil, nil, err
	}
	if lockErr != nil {
		folder.warn("the file system of %s gives no lock (%v), so do not start a second run in that folder while this one lasts", dir, lockErr)
	}
	folder.removeUnfinished()
	return folder, release, nil
}

// tryLock opens the file for writing, without which NFS gives no exclusive lock. If that fails it tries
// for reading, which serves elsewhere, and is all that a colleague's file may allow.
func tryLock(path string) (lock *flock.Flock, err error) {
	for _, access := range []int{os.O_RDWR, os.O_RDONLY} {
		lock = flock.New(path, flock.SetFlag(os.O_CREATE|access), flock.SetPermissions(0o666))
		_, err = lock.TryLock()
		if !errors.Is(err, fs.ErrPermission) && !errors.Is(err, syscall.EBADF) {
			break
		}
	}
	return lock, err
}

// locksAreMissing knows Lustre mounted without flock, NFS without its lock service, and NFS with a file
// that this user may only read.
func locksAreMissing(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) || errors.Is(err, syscall.EBADF)
}
