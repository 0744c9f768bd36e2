//go:build unix

package server

import (
	"context"
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"
)

// tryLock returns the named file, locked, or nil if another holds the lock.
//
// A child process that inherits the file shares the lock, which lasts until the
// last of them closes it or dies. So, unlike a process id, it is never stale.
func (c cluster) tryLock(name string) (*os.File, error) {
	file, err := os.OpenFile(c.path(name), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	err = syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	if err == nil {
		return file, nil
	}
	_ = file.Close()
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return nil, nil
	}
	return nil, fmt.Errorf("locking %s: %w", file.Name(), err)
}

// lock waits for the named lock. Closing the file releases it.
func (c cluster) lock(ctx context.Context, name string) (file *os.File, err error) {
	err = poll(ctx, func() (bool, error) {
		file, err = c.tryLock(name)
		return file != nil, err
	})
	return file, err
}

// poll calls done until it reports true or fails, or ctx ends.
func poll(ctx context.Context, done func() (bool, error)) error {
	for ctx.Err() == nil {
		if ok, err := done(); ok || err != nil {
			return err
		}
		time.Sleep(10 * time.Millisecond)
	}
	return context.Cause(ctx)
}
