package syntax

var ReplaceFile = replaceFile
