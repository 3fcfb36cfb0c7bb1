package org.example.people.model;

import javax.persistence.Embeddable;

@Embeddable
public class Place {
    private String city;
    private String postcode;
}
