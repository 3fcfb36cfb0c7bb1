package org.example.people.model;

import java.time.LocalDate;
import javax.persistence.Entity;

@Entity
public class Company extends BaseEntity {
    private String name;
    private LocalDate foundedOn;
}
