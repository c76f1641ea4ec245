//! A strategy without its type: what it takes, how it describes itself, and making a chart of it from keys.

use std::sync::Arc;

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::arguments::check_each;
use super::as_of::{self, AsOfOption};
use super::chart::Texts;
use super::{
    Arguments, AssignerKind, Chart, ColorRule, Feature, Parameter, ParameterKind, SelectorKind, Strategy, check_keys,
    table_schema,
};
use crate::base::error::{Error, Result, suggest};
use crate::data::query::{Field, Fields, Function};

/// The key of a chart's colour rules.
const COLOR_RULES: &str = "color_rules";

/// Everything that is known of a strategy before it has a table.
#[derive(Debug, Clone)]
pub struct Declaration {
    name: &'static str,
    title: &'static str,
    summary: &'static str,
    parameters: Vec<Parameter>,
    features: &'static [Feature],
    selectors: &'static [SelectorKind],
    assigners: &'static [AssignerKind],
    make: fn(&Arguments<'_>, Vec<ColorRule>, &Fields) -> Result<Chart>,
}

impl Declaration {
    /// The declaration of `S`.
    pub(crate) fn of<S: Strategy>() -> Self {
        let shared = S::FEATURES.iter().flat_map(|feature| feature.parameters());
        let own = S::parameters();
        // A strategy from another crate may have had a key of this name before every chart did.
        let as_of = if own.iter().any(|it| it.key() == as_of::KEY) { Vec::new() } else { AsOfOption::parameters() };
        Self {
            name: S::NAME,
            title: S::TITLE,
            summary: S::SUMMARY,
            parameters: [own, shared.collect(), as_of, Texts::parameters()].concat(),
            features: S::FEATURES,
            selectors: S::SELECTORS,
            assigners: S::ASSIGNERS,
            make: Chart::new::<S>,
        }
    }

    /// Its name in a spec.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its name for people.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// What the chart shows, in a sentence.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// Its variables and options, then those of its features, then the date and the titles that every chart takes.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The shared options that it takes.
    pub fn features(&self) -> &'static [Feature] {
        self.features
    }

    /// The selectors that its colour rules may use.
    pub fn selectors(&self) -> &'static [SelectorKind] {
        self.selectors
    }

    /// The assigners that its colour rules may use.
    pub fn assigners(&self) -> &'static [AssignerKind] {
        self.assigners
    }

    /// Describes it, with the fields of a table that can fill each variable.
    pub fn describe<'a>(&'a self, fields: Option<&'a Fields>) -> Description<'a> {
        Description { declaration: self, fields }
    }

    /// Makes a chart from its parameters and `color_rules`, written as in a spec.
    /// `keys` may also hold `other_keys`. The rules among the keys come before `later_rules`.
    pub(crate) fn chart(
        &self,
        keys: &Map<String, Value>,
        other_keys: &[&'static str],
        later_rules: Vec<ColorRule>,
        fields: &Fields,
    ) -> Result<Chart> {
        self.check_keys(keys, other_keys)?;
        let gives_shapes = |parameter: &Parameter| {
            parameter.kind() == ParameterKind::GeoJson
                && keys.get(parameter.key()).is_some_and(|it| !it.is_null() && it != "")
        };
        let mut parameters = std::borrow::Cow::Borrowed(&self.parameters[..]);
        if parameters.iter().any(gives_shapes) {
            parameters = self.parameters.iter().map(Parameter::naming_any_region).collect();
        }
        let uses = super::uses::Uses::new(&parameters, keys, fields)?;
        let arguments = Arguments::check(&parameters, &uses.keys, &uses.fields, &self.phrase())?;
        let mut rules = ColorRule::read_all(keys.get(COLOR_RULES)).map_err(|error| error.below(COLOR_RULES))?;
        rules.extend(later_rules);
        check_each(COLOR_RULES, &rules, |rule| rule.check(self.selectors, self.assigners, &self.phrase()))?;
        Ok((self.make)(&arguments, rules, &uses.fields)?.with_doubts(uses.doubts))
    }

    pub(crate) fn check_keys(&self, keys: &Map<String, Value>, other_keys: &[&'static str]) -> Result<()> {
        let own = self.parameters.iter().map(Parameter::key).chain([COLOR_RULES]);
        check_keys(keys, &own.chain(other_keys.iter().copied()).collect::<Vec<_>>(), &self.phrase()).map_err(|error| {
            // Whoever knows the flag `--value` tries the key `value`.
            match self.parameters.iter().find(|parameter| parameter.alias() == error.key()) {
                Some(parameter) => error.with_help(format!("in a spec it is `{}`", parameter.key())),
                None => error,
            }
        })
    }

    /// How errors name it: "the `bar` strategy".
    fn phrase(&self) -> String {
        format!("the `{}` strategy", self.name)
    }

    /// The JSON Schema of its keys in a spec.
    pub(crate) fn schema(&self) -> Value {
        let mut schema = table_schema("strategy", self.name, &self.parameters);
        schema["title"] = self.title.into();
        schema["description"] = self.summary.into();
        schema["properties"][COLOR_RULES] = ColorRule::list_schema(self.selectors, self.assigners);
        schema
    }
}

/// What a form needs to know of a strategy. It serialises as `name`, `title`, `description`, `variables`, `options`
/// and `colors`, with an entry for each parameter, selector and assigner.
#[derive(Debug, Clone, Copy)]
pub struct Description<'a> {
    declaration: &'a Declaration,
    fields: Option<&'a Fields>,
}

impl<'a> Description<'a> {
    /// The parameters that name fields.
    pub fn variables(&self) -> impl Iterator<Item = &'a Parameter> + use<'a> {
        self.declaration.parameters.iter().filter(|parameter| parameter.kind().role().is_some())
    }

    /// The other parameters.
    pub fn options(&self) -> impl Iterator<Item = &'a Parameter> + use<'a> {
        self.declaration.parameters.iter().filter(|parameter| parameter.kind().role().is_none())
    }

    /// The fields that can fill a variable, if a table was given.
    pub fn candidate_fields(&self, variable: &Parameter) -> Option<Vec<&'a str>> {
        let role = variable.kind().role()?;
        Some(self.fields?.iter().filter(|field| field.can_play(role)).map(Field::name).collect())
    }

    fn entries<'p>(&self, parameters: impl IntoIterator<Item = &'p Parameter>) -> Map<String, Value> {
        parameters.into_iter().map(|parameter| (parameter.key().to_owned(), self.entry(parameter))).collect()
    }

    fn entry(&self, parameter: &Parameter) -> Value {
        let kind = parameter.kind();
        let (least, most) = kind.bounds();
        let details = [
            ("type", json!(kind.name())),
            ("description", json!(parameter.help())),
            ("optional", json!(!parameter.is_required())),
            ("alias", json!(parameter.alias())),
            ("role", json!(kind.role())),
            ("multiple", json!(kind.role().map(|_| parameter.repeats()))),
            ("candidate_fields", json!(self.candidate_fields(parameter))),
            ("functions", json!((kind == ParameterKind::Aggregation).then_some(Function::ALL))),
            ("choices", if let ParameterKind::Choice(words) = kind { json!(words) } else { Value::Null }),
            ("keys", json!(kind.table().map(|table| self.entries(&table.parameters())))),
            ("min_value", json!(least)),
            ("max_value", json!(most)),
            ("default_value", json!(parameter.default())),
        ];
        details.into_iter().filter(|(_, detail)| !detail.is_null()).collect()
    }
}

impl Serialize for Description<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let declaration = self.declaration;
        let part = |name: &'static str, help: &str, parameters: Vec<Parameter>| {
            (name, json!({"description": help, "options": self.entries(&parameters)}))
        };
        let selectors = declaration.selectors.iter().map(|kind| part(kind.name(), kind.help(), kind.parameters()));
        let assigners = declaration.assigners.iter().map(|kind| part(kind.name(), kind.help(), kind.parameters()));
        let description = json!({
            "name": declaration.name,
            "title": declaration.title,
            "description": declaration.summary,
            "variables": self.entries(self.variables()),
            "options": self.entries(self.options()),
            "colors": {"selectors": selectors.collect::<Value>(), "assigners": assigners.collect::<Value>()},
        });
        description.serialize(out)
    }
}

/// The strategies that a spec can name. By default, the built-in ones. It is cheap to clone.
#[derive(Debug, Clone)]
pub struct Strategies(Arc<Vec<Declaration>>);

impl Strategies {
    pub(super) fn none() -> Self {
        Self(Arc::default())
    }

    /// Adds `S`, in place of any strategy of its name.
    #[must_use]
    pub fn with<S: Strategy>(mut self) -> Self {
        let declarations = Arc::make_mut(&mut self.0);
        declarations.retain(|declaration| declaration.name != S::NAME);
        declarations.push(Declaration::of::<S>());
        self
    }

    /// Each of them.
    pub fn iter(&self) -> impl Iterator<Item = &Declaration> {
        self.0.iter()
    }

    /// The one of this name. Hyphens count as underscores.
    pub fn get(&self, name: &str) -> Result<&Declaration> {
        let spelled = name.replace('-', "_");
        self.iter().find(|declaration| declaration.name == spelled).ok_or_else(|| {
            let help = suggest(name, "Strategies", self.iter().map(Declaration::name));
            Error::invalid(format!("`{name}` is not a strategy")).with_help(help)
        })
    }
}
