package org.example.people.web;

import io.github.mportilho.dfr.core.annotation.Conjunction;
import io.github.mportilho.dfr.core.annotation.Filter;
import io.github.mportilho.dfr.core.operator.type.Equals;
import org.springframework.data.jpa.domain.Specification;

@Conjunction(@Filter(path = "deleted", parameters = "deleted", operator = Equals.class, constantValues = "false"))
public interface NotDeleted<T> extends Specification<T> {}
