//go:build unix

package server

import (
	"errors"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

// userName returns the caller's login name.
func userName() string {
	if u, err := user.Current(); err == nil {
		return u.Username
	}
	return "user" + strconv.Itoa(os.Geteuid())
}

// accountFor returns the account that is to run PostgreSQL on a data folder, which
// need not exist. It is nil, meaning the caller's own, unless the caller is root,
// as whom PostgreSQL refuses to run.
func accountFor(data string) (*syscall.Credential, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	if !exists(descriptors) {
		return nil, errors.New("root can have one only where " + descriptors + " exists, as on Linux; run as an ordinary user, or use --db URL")
	}
	if info, err := os.Stat(data); err == nil && ownerOf(info).Uid != 0 {
		return ownerOf(info), nil
	}
	for _, name := range []string{"postgres", "nobody"} {
		u, err := user.Lookup(name)
		if err != nil {
			continue
		}
		uid, uidErr := strconv.ParseUint(u.Uid, 10, 32)
		gid, gidErr := strconv.ParseUint(u.Gid, 10, 32)
		if uidErr == nil && gidErr == nil && uid != 0 {
			return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, nil
		}
	}
	return nil, errors.New("PostgreSQL cannot run as root, and there is no account named postgres or nobody; create one, or use --db URL")
}

func ownerOf(info fs.FileInfo) *syscall.Credential {
	stat := info.Sys().(*syscall.Stat_t)
	return &syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}
}

// handOver gives a folder that root has made or copied to the account. The folder
// itself goes last, so its owner shows whether the work was finished.
func handOver(dir string, account *syscall.Credential) error {
	info, err := os.Stat(dir)
	if err != nil || ownerOf(info).Uid == account.Uid {
		return err
	}
	uid, gid := int(account.Uid), int(account.Gid)
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		return os.Lchown(filepath.Join(dir, name), uid, gid)
	})
	if err != nil {
		return err
	}
	return os.Chown(dir, uid, gid)
}
