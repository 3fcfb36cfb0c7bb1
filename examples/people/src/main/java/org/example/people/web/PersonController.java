package org.example.people.web;

import io.github.mportilho.dfr.core.annotation.*;
import io.github.mportilho.dfr.core.operator.type.*;
import java.util.List;
import org.example.people.model.Person;
import org.example.people.model.PersonRepository;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
public class PersonController {
    private static final String DAY = "dd/MM/yyyy";

    private final PersonRepository people;

    public PersonController(PersonRepository people) {
        this.people = people;
    }

    @GetMapping("/people")
    public List<Person> search(
            @Conjunction(
                value = {
                    @Filter(path = "status", parameters = "status", operator = Equals.class, defaultValues = "ACTIVE"),
                    @Filter(path = "birthday", parameters = {"from", "to"}, operator = Between.class, format = DAY),
                    @Filter(path = "addresses.place.city", parameters = "city", operator = Equals.class)
                },
                disjunctions = @Statement({
                    @Filter(path = "name", parameters = "q", operator = Like.class, ignoreCase = true),
                    @Filter(path = "employer.name", parameters = "q", operator = Like.class, ignoreCase = true)
                }))
            NotDeleted<Person> filters) {
        return people.findAll(filters);
    }
}
