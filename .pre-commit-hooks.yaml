- id: c1pvass-lint
  name: c1pvass-lint
  description: Find recursion whose base case, depth limit or retry counter does not work.
  entry: c1pvass-lint --force-exclude
  language: python
  types_or: [python, jupyter]
  # The command starts its own workers, and only when there is enough to do.
  require_serial: true
