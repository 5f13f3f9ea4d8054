"""What a system is made of. Each component adds its variables, its equations, its costs and its part of the balance."""
