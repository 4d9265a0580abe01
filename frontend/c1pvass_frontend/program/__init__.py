"""The counter program: procedures as control-flow graphs over a few tracked values.

    def fetch(get, attempt=0):              fetch(get, attempt):
        if attempt >= 3:                      0  if 3 <= attempt then 1 else 4
            raise TimeoutError                1  mark yes
        return fetch(get, attempt + 1)        2  error = TimeoutError
                                              3  unwind
                                              4  mark no
                                              5  t1 = fetch(get=get, attempt=attempt + 1) else 3
                                              ...

It has every run that the Python code has, and more: whatever is not understood is `Opaque`.
Nothing after this step sees a syntax tree.
"""
