extends: brand.toml
logo: false
colors:
  background: "#14181f"
  primary: "#f08a70"
