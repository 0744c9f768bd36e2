//go:build unix

package server

import (
	"context"
	"errors"
	"os"
	"path/filepath"
)

// settings are added to postgresql.conf, where the user can change them.
const settings = `
# kbctl needs these. The socket is in this folder, whatever its path.
listen_addresses = ''
port = ` + port + `
unix_socket_directories = '.'
unix_socket_permissions = 0700

# systemd deletes a user's POSIX shared memory at logout.
dynamic_shared_memory_type = mmap

# Bulk writes and short queries, on one machine with no replica.
shared_buffers = 256MB
work_mem = 64MB
maintenance_work_mem = 256MB
wal_level = minimal
max_wal_senders = 0
wal_buffers = 16MB
max_wal_size = 2GB
checkpoint_timeout = 15min
random_page_cost = 1.1
jit = off

# Keep the log short.
log_checkpoints = off
log_min_error_statement = panic
`

// create makes the data folder. It works under another name until all is on disk,
// so that an interruption leaves nothing that looks like a database.
func (c cluster) create(ctx context.Context, tools toolset) error {
	data := c.path(newDataDir)
	if err := os.RemoveAll(data); err != nil {
		return err
	}
	if err := os.Mkdir(data, 0o700); err != nil {
		return err
	}
	role := userName()
	err := c.run(ctx, tools, newDataDir, "initdb", "--username="+role,
		"--auth-local=trust", "--auth-host=reject", "--encoding=UTF8", "--locale=C", "--no-instructions")
	if err != nil {
		return err
	}
	if err := writeDurably(filepath.Join(data, "postgresql.conf"), os.O_APPEND, settings); err != nil {
		return err
	}
	if err := writeDurably(c.path(roleFile), os.O_CREATE|os.O_TRUNC, role+"\n"); err != nil {
		return err
	}
	if err := os.Rename(data, c.path(dataDir)); err != nil {
		return err
	}
	// Were the new name lost in a power cut, the next start would discard the data.
	dir, err := os.Open(c.dir)
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}

func writeDurably(path string, flags int, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|flags, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Sync(), file.Close())
}
