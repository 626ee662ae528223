"""These are the local names of the vocabulary's terms that the code depends on.

Every other element, such as each kind of title, is handled by what the ontology says of it.
"""

# Elements
FORENAME = "Forename"
SURNAME = "Surname"
PREFIX = "Prefix"
FULL_SURNAME = "FullSurname"
NUMERAL = "Numeral"
BYNAME = "Byname"
PLACE = "Place"
APPELLATION = "Appellation"
SOBRIQUET = "Sobriquet"
PHRASE = "Phrase"
DESIGNATION = "Designation"
FULLER_FORM = "FullerForm"
FAMILY = "Family"
QUALIFIER = "Qualifier"
GLOSS = "Gloss"
SOVEREIGN = "Sovereign"
CONSORT = "Consort"
NOBILITY = "Nobility"
ORDER = "Order"
DATES = "Dates"

# Traits
ALWAYS = "Always"
COMPOUND_SURNAME = "CompoundSurname"
UNUSED_FIRST_SURNAME = "UnusedFirstSurname"
OPENS_WITH_PREPOSITION = "OpensWithPreposition"
OPENS_WITH_ARTICLE = "OpensWithArticle"
LINKED_ARTICLE = "LinkedArticle"
SURNAME_ALONE = "SurnameAlone"
KNOWN_BY_FORENAME = "KnownByForename"
KNOWN_BY_SURNAME = "KnownBySurname"
KNOWN_BY_TITLE = "KnownByTitle"
SURNAME_OPTIONAL = "SurnameOptional"
ROYALTY = "Royalty"
RELIGIOUS_LIFE = "ReligiousLife"
IN_RELIGION = "InReligion"
PSEUDONYMOUS = "Pseudonymous"
TYPED_IN_HEADING = "TypedInHeading"
UNDER_FORENAME = "UnderForename"
TO_DISTINGUISH = "ToDistinguish"

# Entry elements
LAST_SURNAME = "LastSurname"

# Kinds of particle, and where they go
PREPOSITION = "Preposition"
ARTICLE = "Article"
BOUND_PREFIX = "BoundPrefix"
CONJUNCTION = "Conjunction"
BEHIND = "Behind"
BEHIND_UNLESS_CAPITALISED = "BehindUnlessCapitalised"
