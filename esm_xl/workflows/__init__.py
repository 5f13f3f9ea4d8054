"""The only places where stages are joined: checking, solving, converting and each kind of study."""
