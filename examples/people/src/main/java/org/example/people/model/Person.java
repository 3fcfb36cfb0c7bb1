package org.example.people.model;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import javax.persistence.*;

@Entity
public class Person extends BaseEntity {
    public enum Status { ACTIVE, SUSPENDED, CLOSED }

    private String name;
    private String email;
    private LocalDate birthday;
    private BigDecimal salary;
    @Enumerated(EnumType.STRING) private Status status;
    @ManyToOne private Company employer;
    @OneToMany(mappedBy = "person") private List<Address> addresses;
}
