package org.example.people.model;

import java.time.Instant;
import javax.persistence.*;

@MappedSuperclass
public abstract class BaseEntity {
    @Id @GeneratedValue private Long id;
    private Instant createdAt;
    private Boolean deleted;
}
