//! One declaration of an attribute gives its field, its reading, its writing and its inheritance from a template.

/// Declares a group of attributes. Each section is optional, and they come in this order:
///
/// - `shares`: groups whose keys stand directly in this object;
/// - `groups`: nested objects;
/// - `numbered`: nested objects that come as `xaxis`, `xaxis2` and so on, and may depend on a feature;
/// - `lists`: arrays of objects;
/// - `values`: plain attributes, with their bounds in brackets, and `as "key"` where Rust reserves the name;
/// - `own`: our own fields, which JSON neither sets nor shows, and which no template fills.
macro_rules! attributes {
    ($(
        $(#[$meta:meta])*
        pub struct $name:ident {
            $(shares { $($shared:ident: $shared_type:ty),* $(,)? })?
            $(groups { $($group:ident $(as $group_key:literal)?: $group_type:ty),* $(,)? })?
            $(numbered { $($(#[$numbered_cfg:meta])* $numbered:ident: $numbered_type:ty),* $(,)? })?
            $(lists { $($list:ident: $list_type:ty),* $(,)? })?
            $(values { $($value:ident $(as $key:literal)?: $value_type:ty $([$bounds:expr])?),* $(,)? })?
            $(own { $($(#[$own_meta:meta])* $own:ident: $own_type:ty),* $(,)? })?
        }
    )*) => {$(
        $(#[$meta])*
        #[derive(Debug, Clone, Default, PartialEq)]
        #[non_exhaustive]
        pub struct $name {
            $($(
                /// Attributes that stand directly in this object in JSON.
                pub $shared: $shared_type,
            )*)?
            $($(
                #[doc = concat!("Plotly's `", $crate::figure::json::json_key!($group $($group_key)?), "`.")]
                pub $group: $group_type,
            )*)?
            $($(
                #[doc = concat!("Plotly's `", stringify!($numbered), "`, `", stringify!($numbered), "2` and so on.")]
                $(#[$numbered_cfg])*
                pub $numbered: $crate::figure::Numbered<$numbered_type>,
            )*)?
            $($(
                #[doc = concat!("Plotly's `", stringify!($list), "`.")]
                pub $list: Vec<$list_type>,
            )*)?
            $($(
                #[doc = concat!("Plotly's `", $crate::figure::json::json_key!($value $($key)?), "`.")]
                pub $value: Option<$value_type>,
            )*)?
            $($($(#[$own_meta])* pub $own: Option<$own_type>,)*)?
        }

        impl $crate::figure::json::Group for $name {
            fn read_key(
                &mut self,
                key: &str,
                value: &serde_json::Value,
                reader: &mut $crate::figure::json::Reader,
            ) -> bool {
                match key {
                    $($($crate::figure::json::json_key!($value $($key)?) => {
                        self.$value = reader.value(value, None$(.or(Some($bounds)))?);
                        true
                    })*)?
                    $($($crate::figure::json::json_key!($group $($group_key)?) => {
                        reader.group(&mut self.$group, value);
                        true
                    })*)?
                    $($(stringify!($list) => {
                        self.$list = reader.list(value);
                        true
                    })*)?
                    $($($(#[$numbered_cfg])* _ if self.$numbered.read_key(stringify!($numbered), key, value, reader) => true,)*)?
                    _ => false $($(|| self.$shared.read_key(key, value, reader))*)?,
                }
            }

            fn write_keys(&self, object: &mut serde_json::Map<String, serde_json::Value>) {
                $($(self.$shared.write_keys(object);)*)?
                $($(if let Some(value) = &self.$value {
                    let key = $crate::figure::json::json_key!($value $($key)?);
                    object.insert(key.to_owned(), $crate::figure::json::Attribute::write(value));
                })*)?
                $($(self.$group.write_under($crate::figure::json::json_key!($group $($group_key)?), object);)*)?
                $($($(#[$numbered_cfg])* self.$numbered.write_keys(stringify!($numbered), object);)*)?
                $($(if !self.$list.is_empty() {
                    object.insert(stringify!($list).to_owned(), self.$list.iter().map(|item| item.to_object()).collect());
                })*)?
            }

            fn inherit(&mut self, defaults: &Self) {
                $($(self.$shared.inherit(&defaults.$shared);)*)?
                $($(self.$group.inherit(&defaults.$group);)*)?
                $($($(#[$numbered_cfg])* self.$numbered.inherit(&defaults.$numbered);)*)?
                $($(if self.$value.is_none() {
                    self.$value.clone_from(&defaults.$value);
                })*)?
            }
        }
    )*};
}

macro_rules! json_key {
    ($name:ident) => {
        stringify!($name)
    };
    ($name:ident $key:literal) => {
        $key
    };
}

/// Declares enumerated attributes. The keywords `"true"` and `"false"` stand for JSON's booleans.
macro_rules! keywords {
    ($(
        $(#[$meta:meta])*
        pub enum $name:ident { $($variant:ident = $keyword:literal $(| $alias:literal)*),* $(,)? }
    )*) => {$(
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`\"", $keyword, "\"`")] $variant),*
        }

        impl $crate::figure::json::Attribute for $name {
            fn read(value: &serde_json::Value) -> Option<Self> {
                match &*$crate::figure::json::keyword_text(value)? {
                    $($keyword $(| $alias)* => Some(Self::$variant),)*
                    _ => None,
                }
            }

            fn write(&self) -> serde_json::Value {
                $crate::figure::json::keyword_json(match self { $(Self::$variant => $keyword),* })
            }
        }
    )*};
}

/// Declares attributes such as `"lines+markers"`: any of the flags joined by `+`, or the word for none.
macro_rules! flags {
    ($(
        $(#[$meta:meta])*
        pub struct $name:ident or $none:literal { $($flag:ident = $keyword:literal),* $(,)? }
    )*) => {$(
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub struct $name {
            $(#[doc = concat!("`\"", $keyword, "\"`")] pub $flag: bool),*
        }

        impl $crate::figure::json::Attribute for $name {
            fn read(value: &serde_json::Value) -> Option<Self> {
                let text = value.as_str()?;
                let flags = Self { $($flag: text.split('+').any(|word| word == $keyword)),* };
                (text == $none || flags != Self::default()).then_some(flags)
            }

            fn write(&self) -> serde_json::Value {
                let words: Vec<&str> = [$(self.$flag.then_some($keyword)),*].into_iter().flatten().collect();
                if words.is_empty() { $none.into() } else { words.join("+").into() }
            }
        }
    )*};
}

/// Declares an attribute that takes values of several types; the first that reads wins.
macro_rules! either {
    ($(#[$meta:meta])* pub enum $name:ident { $($(#[$variant_meta:meta])* $variant:ident($inner:ty)),* $(,)? }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* $variant($inner)),*
        }

        impl $crate::figure::json::Attribute for $name {
            fn read(value: &serde_json::Value) -> Option<Self> {
                None$(.or_else(|| $crate::figure::json::Attribute::read(value).map(Self::$variant)))*
            }

            fn write(&self) -> serde_json::Value {
                match self {
                    $(Self::$variant(inner) => $crate::figure::json::Attribute::write(inner)),*
                }
            }
        }
    };
}

pub(crate) use {attributes, either, flags, json_key, keywords};
