package org.example.people.model;

import javax.persistence.*;

@Entity
public class Address extends BaseEntity {
    private String street;
    @Embedded private Place place;
    @ManyToOne private Person person;
}
