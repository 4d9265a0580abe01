staircase = lambda rows: "#" if rows == 1 else staircase(rows - 1) + "\n" + "#" * rows  # expect: CPV102
