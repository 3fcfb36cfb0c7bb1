# People who are active, and whose name or employer matches.
conditional-statement:
  logic-type: CONJUNCTION
  clauses: [active, notDeleted]
  sub-statements:
    - conditional-statement:
        logic-type: DISJUNCTION
        clauses: [name, employer]
        sub-statements: null
