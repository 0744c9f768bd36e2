package dynamic

// MostCases lets tests make a walk give up at once.
var MostCases = &mostCases
