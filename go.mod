module github.com/kbctl/kbctl

go 1.26.0
