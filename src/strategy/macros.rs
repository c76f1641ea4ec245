//! The macros that make a struct, its parameters and its builder's methods out of one declaration.

/// Declares a strategy. Each entry is `key as "alias": Type = kind => default`, and its doc comment is its help.
/// `shared` names groups of options that [`options!`] declares.
macro_rules! strategy {
    (
        $(#[doc = $summary:literal])+
        pub struct $name:ident {
            required {$(
                $(#[doc = $required_help:literal])+
                $required:ident as $required_alias:literal: $required_type:ty = $required_kind:expr,
            )+}
            optional {$(
                $(#[doc = $help:literal])+
                $key:ident $(as $alias:literal)?: $type:ty = $kind:expr $(=> $default:expr)?,
            )*}
            $(shared { $($group:ident: $group_type:ty),+ })?
        }
    ) => {
        $(#[doc = $summary])+
        #[derive(Debug, Clone)]
        pub struct $name {
            $($required: $required_type,)+
            $($key: $type,)*
            $($($group: $group_type,)+)?
        }

        impl $name {
            /// Starts a chart from the variables that it needs. Its options are methods of the
            /// [`Builder`](crate::strategy::Builder), named as a spec's keys, which `stillplot describe` lists.
            ///
            $(#[doc = concat!(" - `", stringify!($required), "`:", $($required_help),+)])+
            pub fn builder(
                $($required: impl $crate::strategy::IntoArgument<$required_type>),+
            ) -> $crate::strategy::Builder<Self> {
                $crate::strategy::Builder::new()$(.set(stringify!($required), $required))+
            }
        }

        impl $crate::strategy::Builder<$name> {
            $($crate::strategy::macros::setter!($(#[doc = $help])+ $key: $type);)*
        }

        $($(impl $crate::strategy::macros::Shares<$group_type> for $name {})+)?

        impl $crate::strategy::Declared for $name {
            const SUMMARY: &'static str = concat!($($summary),+).trim_ascii();

            fn parameters() -> Vec<$crate::strategy::Parameter> {
                let own = vec![
                    $($crate::strategy::macros::parameter!($required as $required_alias, $required_kind, $($required_help)+).required(),)+
                    $($crate::strategy::macros::parameter!($key $(as $alias)?, $kind, $($help)+ $(=> $default)?),)*
                ];
                [own $($(, <$group_type>::parameters())+)?].concat()
            }

            fn read(arguments: &$crate::strategy::Arguments<'_>) -> $crate::base::error::Result<Self> {
                Ok(Self {
                    $($required: arguments.get(stringify!($required))?,)+
                    $($key: arguments.get(stringify!($key))?,)*
                    $($($group: <$group_type>::read(arguments)?,)+)?
                })
            }
        }
    };
}

/// Declares options that several strategies share, with entries as in [`strategy!`].
macro_rules! options {
    (
        $(#[$meta:meta])*
        pub struct $name:ident {$(
            $(#[doc = $help:literal])+
            $key:ident $(as $alias:literal)?: $type:ty = $kind:expr $(=> $default:expr)?,
        )+}
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone)]
        pub struct $name {
            $(pub(in $crate::strategy) $key: $type,)+
        }

        impl<S: $crate::strategy::macros::Shares<$name>> $crate::strategy::Builder<S> {
            $($crate::strategy::macros::setter!($(#[doc = $help])+ $key: $type);)+
        }

        impl $name {
            pub(in $crate::strategy) fn parameters() -> Vec<$crate::strategy::Parameter> {
                vec![$($crate::strategy::macros::parameter!($key $(as $alias)?, $kind, $($help)+ $(=> $default)?)),+]
            }

            pub(in $crate::strategy) fn read(arguments: &$crate::strategy::Arguments<'_>) -> $crate::base::error::Result<Self> {
                Ok(Self { $($key: arguments.get(stringify!($key))?,)+ })
            }
        }
    };
}

/// Declares one table of a list, with entries as in [`strategy!`]. `key(required)` must be given.
macro_rules! table {
    (
        $(#[$meta:meta])*
        pub struct $name:ident as $noun:literal {$(
            $(#[doc = $help:literal])+
            $key:ident $(($required:ident))?: $type:ty = $kind:expr $(=> $default:expr)?,
        )+}
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone)]
        pub struct $name {
            $(pub(in $crate::strategy) $key: $type,)+
        }

        impl $crate::strategy::macros::Table for $name {
            const TABLE: $crate::strategy::TableKind = $crate::strategy::TableKind::new($noun, || {
                vec![$($crate::strategy::macros::parameter!($key, $kind, $($help)+ $(=> $default)?)$(.$required())?),+]
            });
        }

        impl $crate::strategy::Argument for $name {
            fn read(
                value: &serde_json::Value,
                _: $crate::strategy::ParameterKind,
                fields: &$crate::data::query::Fields,
            ) -> $crate::base::error::Result<Self> {
                let table = <Self as $crate::strategy::macros::Table>::TABLE;
                table.read(value, fields, |arguments| Ok(Self { $($key: arguments.get(stringify!($key))?,)+ }))
            }
        }

        impl<T: serde::Serialize> $crate::strategy::IntoArgument<Vec<$name>> for T {}
    };
}

macro_rules! parameter {
    ($key:ident $(as $alias:literal)?, $kind:expr, $($help:literal)+ $(=> $default:expr)?) => {
        $crate::strategy::Parameter::new(stringify!($key), $kind, concat!($($help),+))
            $(.with_alias($alias))?
            $(.with_default($default))?
    };
}

macro_rules! setter {
    ($(#[$meta:meta])+ $key:ident: $type:ty) => {
        $(#[$meta])+
        #[must_use]
        pub fn $key(self, value: impl $crate::strategy::IntoArgument<$type>) -> Self {
            self.set(stringify!($key), value)
        }
    };
}

/// Declares the enum of an option that is one of a few words.
macro_rules! choices {
    ($(#[$meta:meta])* pub enum $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* $variant,)+
        }

        impl $name {
            /// The kind of a parameter that takes one.
            pub(crate) const KIND: $crate::strategy::ParameterKind = $crate::strategy::ParameterKind::Choice(&[$($word),+]);

            /// Its word in a spec.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                out.serialize_str(self.name())
            }
        }

        $crate::strategy::macros::accepts!($name: $name);

        impl $crate::strategy::Argument for $name {
            fn read(
                value: &serde_json::Value,
                kind: $crate::strategy::ParameterKind,
                _: &$crate::data::query::Fields,
            ) -> $crate::base::error::Result<Self> {
                match value.as_str() {
                    $(Some($word) => Ok(Self::$variant),)+
                    _ => Err($crate::strategy::arguments::misread::<Self>(kind)),
                }
            }
        }
    };
}

/// Declares the types that a builder takes for a parameter's type, or that it takes lists of those.
macro_rules! accepts {
    (list of $item:ty) => {
        const _: () = {
            use $crate::strategy::IntoArgument;
            impl<T: IntoArgument<$item>> IntoArgument<Vec<$item>> for Vec<T> {}
            impl<T: IntoArgument<$item>> IntoArgument<Vec<$item>> for &Vec<T> {}
            impl<T: IntoArgument<$item>> IntoArgument<Vec<$item>> for &[T] {}
            impl<T: IntoArgument<$item>, const N: usize> IntoArgument<Vec<$item>> for [T; N] where Self: serde::Serialize {}
        };
    };
    ($target:ty: $($source:ty),+) => {$(
        impl $crate::strategy::IntoArgument<$target> for $source {}
        impl $crate::strategy::IntoArgument<Option<$target>> for $source {}
    )+};
}

/// Marks a strategy that takes the options `Group`, which gives its builder their methods.
pub trait Shares<Group> {}

/// What [`table!`] declares.
pub(super) trait Table {
    const TABLE: super::TableKind;
    /// The kind of a parameter that takes a list of them.
    const LIST: super::ParameterKind = super::ParameterKind::Tables(&Self::TABLE);
}

pub(super) use {accepts, choices, options, parameter, setter, strategy, table};
