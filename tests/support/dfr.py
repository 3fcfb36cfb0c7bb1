"""A small Java project, and short ways to write annotations."""

from tests.support.files import ROOT, document, write
from tests.support.filters import expression

PERSON = ROOT / "tests/conformance/cases/schemas/dfr-person.toml"
MAIN = "src/main/java/org/example"
CONTROLLER = f"{MAIN}/web/People.java"
IMPORTS = """package org.example.web;
import io.github.mportilho.dfr.core.annotation.*;
import io.github.mportilho.dfr.core.operator.type.*;
import io.github.mportilho.dfr.providers.specification.annotation.Fetching;
import org.example.model.*;
import org.springframework.data.jpa.domain.Specification;
"""
MODEL = {
    "Base": """@MappedSuperclass public abstract class Base<K> { @Id K id; Instant createdAt; boolean deleted; }""",
    "Person": """@Entity public class Person extends Base<Long> {
    public static final String NAME = "na" + "me";
    private String name, email;
    private int age;
    private short floor;
    private LocalDate birthday;
    private YearMonth joined;
    private UUID token;
    private String first_name;
    private Status status;
    private Money wage;
    @Transient private String nickname;
    @Embedded private Place home;
    @ManyToOne private Company employer;
    @ManyToOne private org.elsewhere.Bank bank;
    @OneToMany private Set<Address> addresses;
    @ElementCollection private List<String> tags;
}""",
    "Status": 'public enum Status { ACTIVE("a"), CLOSED("c"); Status(String code) {} }',
    "Place": "@Embeddable public class Place { String city; }",
    "Company": "@Entity public class Company extends org.elsewhere.Audited { String name; Person owner; }",
    "Address": """@Entity public class Address { enum Kind { HOME, WORK }
    @Id public Long getId() { return key; } public Kind getKind() { return null; } Long key;
    @OneToMany List<Room> rooms; }
@Entity class Room { int size; }""",
}


def model_file(body):
    return (
        f"package org.example.model;\nimport java.time.*;\nimport java.util.*;\nimport javax.persistence.*;\n{body}\n"
    )


def write_project(folder, **web):
    """The entities, and further files of the package `web`."""
    write(folder, {"pom.xml": "", **{f"{MAIN}/model/{name}.java": model_file(body) for name, body in MODEL.items()}})
    write(folder, {f"{MAIN}/web/{name}.java": IMPORTS + body for name, body in web.items()})


def controller(parameter, members=""):
    return f'{IMPORTS}class People {{\n{members}\n@GetMapping("/people")\nObject find({parameter} filters) {{}}\n}}\n'


def in_project(folder, parameter, members=""):
    return document(folder / CONTROLLER, controller(parameter, members))


def clause(path, operator="Equals", more="", parameters='"p"'):
    return f'@Filter(path = "{path}", parameters = {parameters}, operator = {operator}.class{more and ", " + more})'


def conjunction(*clauses):
    return f"@Conjunction({{{', '.join(clauses)}}})"


def annotation(text, schema=PERSON):
    return expression("dfr", text, schema)
