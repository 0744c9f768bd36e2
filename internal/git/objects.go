package git

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"sync"
)

// objects reads a repository's objects from `git cat-file`, which is started at the first need.
type objects struct {
	ctx    context.Context
	folder string

	mutex           sync.Mutex
	contents, sizes batch
}

// A batch is one running `git cat-file`.
type batch struct {
	command  *exec.Cmd
	requests io.WriteCloser
	replies  *bufio.Reader
	stderr   bytes.Buffer
}

// read returns an object's hash and content.
func (o *objects) read(name string) (hash string, content []byte, err error) {
	return o.readUpTo(name, math.MaxInt64)
}

// readUpTo is read, but gives no content if the object is larger.
func (o *objects) readUpTo(name string, most int64) (hash string, content []byte, err error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	hash, size, err := o.ask(&o.contents, "--batch", name)
	if err != nil {
		return "", nil, err
	}
	if size > most {
		_ = o.contents.command.Process.Kill() // nothing else stops it sending the rest
		_ = o.contents.stop()
		return hash, nil, nil
	}
	content = make([]byte, size+1) // a line end follows
	if _, err := io.ReadFull(o.contents.replies, content); err != nil {
		return "", nil, o.broken(&o.contents, err)
	}
	return hash, content[:size:size], nil
}

func (o *objects) size(name string) (int64, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	_, size, err := o.ask(&o.sizes, "--batch-check", name)
	return size, err
}

func (o *objects) ask(b *batch, mode, name string) (hash string, size int64, err error) {
	if b.command == nil {
		if err := b.start(gitCommand(o.ctx, o.folder, "cat-file", mode)); err != nil {
			return "", 0, failure(o.ctx, err, "")
		}
	}
	if _, err := fmt.Fprintln(b.requests, name); err != nil {
		return "", 0, o.broken(b, err)
	}
	line, err := b.replies.ReadString('\n')
	if err != nil {
		return "", 0, o.broken(b, err)
	}
	var kind string
	if _, err := fmt.Sscan(line, &hash, &kind, &size); err != nil {
		return "", 0, Error("the repository lacks the object " + name)
	}
	return hash, size, nil
}

func (o *objects) broken(b *batch, err error) error {
	_ = b.stop() // what it printed says more than its status
	return failure(o.ctx, err, b.stderr.String())
}

func (o *objects) close() error {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return errors.Join(o.contents.stop(), o.sizes.stop())
}

func (b *batch) start(command *exec.Cmd) (err error) {
	b.stderr.Reset()
	command.Stderr = &b.stderr
	if b.requests, err = command.StdinPipe(); err != nil {
		return err
	}
	replies, err := command.StdoutPipe()
	if err != nil {
		return err
	}
	if err := command.Start(); err != nil {
		return err
	}
	b.command, b.replies = command, bufio.NewReader(replies)
	return nil
}

func (b *batch) stop() error {
	if b.command == nil {
		return nil
	}
	err := errors.Join(b.requests.Close(), b.command.Wait())
	b.command = nil
	return err
}
