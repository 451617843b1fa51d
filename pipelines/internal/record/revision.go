package record

// Revision counts the releases that corrected wrong answers. Raising it keeps the runs that may have
// been wrong from being reused; package config says which those are.
const Revision = 2
