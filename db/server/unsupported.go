//go:build !unix

package server

import (
	"context"
	"errors"
	"runtime"
)

var errUnsupported = errors.New("there is no private database on " + runtime.GOOS +
	"; name a PostgreSQL server, version 15 or later, with --db URL or KBCTL_DB")

type cluster struct{}

func clusterIn(string) (cluster, error)                   { return cluster{}, errUnsupported }
func (cluster) start(context.Context, func(string)) error { return errUnsupported }
func (cluster) stop(context.Context) error                { return errUnsupported }
func (cluster) url() (string, error)                      { return "", errUnsupported }
func (cluster) state() (State, error)                     { return State{}, errUnsupported }
