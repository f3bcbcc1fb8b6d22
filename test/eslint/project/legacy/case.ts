// The tests lint each of their programs as this file.
