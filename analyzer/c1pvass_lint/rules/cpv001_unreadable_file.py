"""The file cannot be read, decoded or parsed.

Nothing in it was checked, so this counts as a finding. The message gives the cause: a syntax error,
Python 2 code, UTF-16 or binary content, a wrong coding cookie, a missing permission, or a size past
the limit.

## Example

A file saved as UTF-16, or one that holds the statement `print "hello"`.

## Fix

Mend what the message names. If the file is not meant to be Python 3, leave it out with `exclude`.
"""
