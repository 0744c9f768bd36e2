package store

import (
	"errors"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

// parseURL never quotes the URL, since one that is malformed may have its password anywhere.
func parseURL(address string) (*pgxpool.Config, error) {
	config, err := pgxpool.ParseConfig(address)
	if err != nil || isAmbiguous(address) {
		return nil, errors.New("cannot read the database URL; it should be like postgresql://USER@HOST:PORT/DATABASE, " +
			`with any "@", "/", "?", "#" or "%" inside a part percent-encoded`)
	}
	// A pooler in transaction mode hands each transaction to another session, which would not know a prepared statement.
	if config.ConnConfig.DefaultQueryExecMode == pgx.QueryExecModeCacheStatement {
		config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	settings := config.ConnConfig.RuntimeParams
	settings["client_encoding"] = "UTF8"
	if settings["application_name"] == "" {
		settings["application_name"] = "kbctl"
	}
	return config, nil
}

// isAmbiguous reports whether part of a password could be taken for a host or database, which errors name.
func isAmbiguous(address string) bool {
	_, rest, _ := strings.Cut(address, "://")
	at := strings.LastIndexByte(rest, '@')
	if at < 0 {
		return false
	}
	_, password, _ := strings.Cut(rest[:at], ":")
	return strings.ContainsAny(password, "@/?#")
}

var (
	userPassword    = regexp.MustCompile(`^(\w+://[^:@/?]*):[^@/?]*@`)
	keywordPassword = regexp.MustCompile(`\b(ssl)?password\s*=\s*('(\\.|[^'\\])*'|(\\.|\S)*)\s*`)
)

// URL returns what the store was opened with, less any password.
func (s *Store) URL() string { return withoutPassword(s.pool.Config().ConnString()) }

func withoutPassword(address string) string {
	if !strings.HasPrefix(address, "postgres://") && !strings.HasPrefix(address, "postgresql://") {
		return strings.TrimSpace(keywordPassword.ReplaceAllString(address, ""))
	}
	address, query, _ := strings.Cut(userPassword.ReplaceAllString(address, "$1@"), "?")
	kept := slices.DeleteFunc(strings.Split(query, "&"), func(setting string) bool {
		name, _, _ := strings.Cut(setting, "=")
		name, err := url.QueryUnescape(name)
		return err != nil || strings.HasSuffix(name, "password")
	})
	return strings.TrimSuffix(address+"?"+strings.Join(kept, "&"), "?")
}
