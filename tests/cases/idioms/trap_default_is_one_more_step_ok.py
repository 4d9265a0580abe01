def derive(expression, order=1):
    if order == 0:
        return expression
    if expression.is_sum:
        return sum(derive(term) for term in expression.terms)
    return derive(expression.step(), order - 1)


# spared: new_work_gets_a_count_of_its_own
